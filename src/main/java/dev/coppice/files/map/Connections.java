package dev.coppice.files.map;

import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.formula.FormulaFailure;
import dev.coppice.files.formula.RowValues;
import dev.coppice.files.geo.StreetLine;
import dev.coppice.files.table.Diagnostics;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Prices and judges the links that join plants and buildings to the streets. */
final class Connections {
  private final Streets streets;
  private final LayerPlacer placer;
  private final TapFinder finder;
  private final MapOptions.Taps options;
  private final Diagnostics report;
  private final Map<MapFeature, TapFinder.Finding> findings = new HashMap<>();

  Connections(
      Streets streets,
      TapFinder finder,
      LayerPlacer placer,
      MapOptions.Taps options,
      Diagnostics report) {
    this.streets = streets;
    this.finder = finder;
    this.placer = placer;
    this.options = options;
    this.report = report;
  }

  /** Finds a building's taps, and the length of its shortest link. */
  void measure(MapFeature building) {
    findings.put(building, finder.find(building));
  }

  void pricePlants(List<MapFeature> plants, RowOptions rows) {
    for (MapFeature plant : plants) {
      checkNear(plant, "plant");
      // A plant's taps all lie at one place.
      BigDecimal cost =
          cost(plant, rows.formulasFor(FormulaUse.CONNECTION)).multiply(rows.costScale());
      plant.taps.forEach(tap -> tap.cost = cost);
    }
    MapFeature furthest = Collections.max(plants, Comparator.comparingLong(plant -> plant.length));
    report.note(
        (plants.size() == 1 ? "The plant is " : "The furthest of " + plants.size() + " plants is ")
            + length(furthest)
            + " from its street.");
  }

  /**
   * A plant has none of a building's attributes, so it takes the first formula that needs just the
   * length.
   */
  private BigDecimal cost(MapFeature plant, List<Formula> formulas) {
    Formula formula =
        formulas.stream()
            .filter(each -> each.columns().stream().allMatch("length"::equalsIgnoreCase))
            .findFirst()
            .orElse(null);
    if (formula == null) {
      if (!formulas.isEmpty()) {
        report.note(
            "--connection-formula reads the buildings' columns, so the link of the plant "
                + plant
                + " costs nothing. Count it in --root-cost.");
      }
      return formulas.isEmpty() ? plant.metres() : BigDecimal.ZERO;
    }
    try {
      return formula.value(
          new RowValues() {
            @Override
            public String text(int column) {
              return plant.metres().toPlainString();
            }

            @Override
            public BigDecimal number(int column) {
              return plant.metres();
            }
          });
    } catch (FormulaFailure e) {
      report.problem(
          plant.place(),
          "--connection-formula "
              + e.getMessage()
              + " for the plant. Cover its length of "
              + length(plant)
              + " in the formula.");
      return BigDecimal.ZERO;
    }
  }

  /**
   * The buildings that are joined. Those past the limit, and the streets that no plant reaches, are
   * added to {@code leftOut}.
   */
  List<MapFeature> settle(
      List<MapFeature> buildings, boolean dropIslands, List<ParsedRow> leftOut) {
    double limit = Objects.requireNonNullElse(options.maxConnection(), Double.POSITIVE_INFINITY);
    List<MapFeature> joined = new ArrayList<>();
    List<MapFeature> tooFar = new ArrayList<>();
    for (MapFeature building : buildings) {
      double length = building.metres().doubleValue();
      Streets.Island island = finder.nearerIsland(building, Math.min(length, limit));
      if (island != null) {
        island.buildings.add(building);
      }
      if (length > limit) {
        tooFar.add(building);
        leftOut.add(building.row());
      } else {
        joined.add(building);
        checkNear(building, "building");
      }
    }
    settleIslands(dropIslands, leftOut);
    if (!tooFar.isEmpty()) {
      BigDecimal profit =
          tooFar.stream()
              .map(building -> building.row().profit())
              .reduce(BigDecimal.ZERO, BigDecimal::add);
      report.note(
          "Left out "
              + Diagnostics.count(tooFar.size(), "building")
              + " beyond --max-connection, with a profit of "
              + profit.setScale(6, RoundingMode.HALF_EVEN).stripTrailingZeros().toPlainString()
              + "; the first is "
              + tooFar.get(0)
              + ".");
    }
    if (!joined.isEmpty() && !report.hasProblems()) {
      MapFeature longest =
          Collections.max(joined, Comparator.comparingLong(building -> building.length));
      report.note(
          "Joined "
              + Diagnostics.count(joined.size(), "building")
              + " to the streets. The longest link is "
              + length(longest)
              + ", to "
              + longest
              + " ("
              + longest.place()
              + ")"
              + (options.maxConnection() == null
                  ? "; --max-connection METRES sets a limit."
                  : "."));
      noteChoices(joined);
    }
    return joined;
  }

  private void noteChoices(List<MapFeature> buildings) {
    List<MapFeature> moved = those(buildings, TapFinder.Finding::avoidsNearest);
    if (!moved.isEmpty()) {
      report.note(
          "For "
              + Diagnostics.count(moved.size(), "building")
              + ", such as "
              + moved.get(0)
              + ", the nearest street is FORBIDDEN or fails --tap-where, so another is joined.");
    }
    List<MapFeature> torn = those(buildings, TapFinder.Finding::hasRunnerUp);
    if (!torn.isEmpty() && options.count() == 1) {
      report.note(
          Diagnostics.count(torn.size(), "building")
              + ", such as "
              + torn.get(0)
              + (torn.size() == 1 ? ", has" : ", have")
              + " a second street nearly as near. With --taps 2, --route picks the better.");
    }
  }

  private List<MapFeature> those(List<MapFeature> buildings, Predicate<TapFinder.Finding> test) {
    return buildings.stream()
        .filter(building -> test.test(Objects.requireNonNull(findings.get(building))))
        .toList();
  }

  private void settleIslands(boolean dropIslands, List<ParsedRow> leftOut) {
    streets.noteIslands(report);
    int moved = 0;
    for (Streets.Island island : streets.islands()) {
      moved += island.buildings.size();
      MapFeature first = streets.owner(island.lines.get(0));
      if (!dropIslands && !island.buildings.isEmpty()) {
        report.problem(
            "island",
            first.place(),
            () ->
                "the plant cannot reach the street "
                    + first
                    + (island.lines.size() > 1
                        ? " and those joined to it, which are"
                        : ", which is")
                    + " the nearest to "
                    + Diagnostics.count(island.buildings.size(), "building")
                    + ", such as "
                    + island.buildings.get(0)
                    + ". "
                    + streets.gap(island)
                    + " Or give --drop-islands to join such buildings to the streets that remain.");
      }
      for (StreetLine line : island.lines) {
        MapFeature street = streets.owner(line);
        BigDecimal profit =
            TownAssembler.share(
                street.row().profit(), line.extended() == null ? line.length() : 0, street.length);
        leftOut.add(
            new ParsedRow(
                street.place(),
                "street:" + street.name,
                "",
                profit,
                null,
                street.row().pin(),
                null,
                null,
                null));
      }
    }
    if (dropIslands && moved > 0) {
      report.note(
          "The nearest street of "
              + Diagnostics.count(moved, "building")
              + " is left out, so the nearest that remains is taken.");
    }
  }

  private void checkNear(MapFeature feature, String noun) {
    if (feature.metres().doubleValue() > placer.near()) {
      report.problem(
          "far",
          feature.place(),
          () ->
              "the "
                  + noun
                  + " "
                  + feature
                  + " lies "
                  + length(feature)
                  + " away from the streets, at "
                  + placer.describe(feature.centre)
                  + ". Correct it, or say how far a link may go with --max-connection METRES.");
    }
  }

  private static String length(MapFeature feature) {
    return Streets.metres(feature.metres().doubleValue());
  }
}
