package dev.coppice.files.map;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.osm.OsmDefaults;
import dev.coppice.files.table.Diagnostics;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Puts the defaults for OpenStreetMap among the user's formulas, where those leave room for them.
 */
final class OsmStudy {
  private final RowOptions given;
  private final Map<FormulaUse, List<Formula>> formulas = new EnumMap<>(FormulaUse.class);
  private final List<String> added = new ArrayList<>();

  private OsmStudy(RowOptions given) {
    this.given = given;
    formulas.putAll(given.formulas());
  }

  /** With {@code hasJoins}, the profits are expected in a joined table. */
  static RowOptions withDefaults(
      RowOptions given,
      List<Layer> streets,
      List<Layer> buildings,
      boolean hasJoins,
      Diagnostics report) {
    OsmStudy study = new OsmStudy(given);
    if (streets.stream().anyMatch(Layer::isOpenStreetMap)) {
      study.require(FormulaUse.WHERE, OsmDefaults.DIGGABLE, "no motorways or unbuilt roads");
      study.require(FormulaUse.TAP_WHERE, OsmDefaults.TAPPABLE, "no bridges, tunnels or steps");
    }
    if (buildings.stream().anyMatch(Layer::isOpenStreetMap)) {
      study.require(FormulaUse.NODES_WHERE, OsmDefaults.CUSTOMER, "no garages, sheds or roofs");
      if (buildings.stream().allMatch(Layer::isOpenStreetMap)
          && !hasJoins
          && given.formulasFor(FormulaUse.PROFIT).isEmpty()
          && given.headersFor(Role.PROFIT).isEmpty()) {
        study.add(FormulaUse.PROFIT, Formula.amount("1"), "each building counts once");
      }
    }
    if (!study.added.isEmpty()) {
      report.note("OpenStreetMap is read with " + String.join(", ", study.added) + ".");
    }
    return given.with(study.formulas, given.loads());
  }

  /** A condition that reads the column, or is just {@code true}, takes the default's place. */
  private void require(FormulaUse use, String column, String meaning) {
    if (given.formulasFor(use).stream()
        .map(Formula::columns)
        .noneMatch(read -> read.isEmpty() || read.stream().anyMatch(column::equalsIgnoreCase))) {
      add(use, Formula.condition(column), meaning);
    }
  }

  private void add(FormulaUse use, Formula formula, String meaning) {
    formulas.put(use, Stream.concat(Stream.of(formula), given.formulasFor(use).stream()).toList());
    added.add(use.with(formula.text()) + " (" + meaning + ")");
  }
}
