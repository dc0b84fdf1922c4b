package dev.coppice.files.map;

import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A layer as a table: its attributes, and then the measured {@code length} and {@code area}. */
final class FeatureTable {
  private final Layer layer;
  private final LocalPlane plane;
  private final List<MapFeature> features;
  private final int[] lines;
  private final List<String> measures = new ArrayList<>();
  private final Table table;
  private final int lengthColumn;
  private @Nullable MappedTable columns;

  /**
   * An attribute with the name of a measure gets the prefix {@code attr_}, unless a column flag
   * names it.
   */
  FeatureTable(Layer layer, LocalPlane plane, RowOptions options, Diagnostics report) {
    this.layer = layer;
    this.plane = plane;
    this.features = layer.features().stream().map(MapFeature::new).toList();
    this.lines = features.stream().mapToInt(feature -> feature.place().line()).toArray();
    List<String> names =
        new ArrayList<>(
            IntStream.range(0, layer.header().size()).mapToObj(layer.header()::cell).toList());
    boolean hasPolygons =
        layer.features().stream().anyMatch(feature -> feature.geometry().getDimension() == 2);
    for (String measure : hasPolygons ? List.of("length", "area") : List.of("length")) {
      boolean isAttribute = names.stream().anyMatch(measure::equalsIgnoreCase);
      boolean isNamed =
          options.columns().values().stream()
              .flatMap(List::stream)
              .anyMatch(measure::equalsIgnoreCase);
      boolean isRead =
          options.formulas().values().stream()
              .flatMap(List::stream)
              .flatMap(formula -> formula.columns().stream())
              .anyMatch(measure::equalsIgnoreCase);
      if (!(isAttribute && isNamed)) {
        measures.add(measure);
        names.replaceAll(name -> name.equalsIgnoreCase(measure) ? "attr_" + name : name);
        if (isAttribute && isRead) {
          report.note(
              layer.source()
                  + ": "
                  + Text.quote(measure)
                  + " is measured on the map. The layer's own column is attr_"
                  + measure
                  + ".");
        }
      }
    }
    names.addAll(measures);
    this.lengthColumn =
        IntStream.range(0, names.size())
            .filter(i -> names.get(i).equalsIgnoreCase("length"))
            .findFirst()
            .orElseThrow();
    this.table = new Table(layer.header().renamed(names), this::visit, layer.commaSeparated());
  }

  Layer layer() {
    return layer;
  }

  Table table() {
    return table;
  }

  List<MapFeature> features() {
    return features;
  }

  /** Gives the table its roles, once all layers have been opened. */
  void map(MappedTable mapped) {
    columns = mapped;
    layer.geometryColumns().forEach(mapped::account);
  }

  /** Null for a layer of plants, whose attributes play no role. */
  @Nullable MappedTable columns() {
    return columns;
  }

  MapFeature featureOf(Row row) {
    return features.get(Arrays.binarySearch(lines, row.place.line()));
  }

  /**
   * A feature's row with another {@code length}: that of a gap, or of another link to a building.
   */
  Row withLength(Row row, long millimetres) {
    return row.withNumber(
        lengthColumn, BigDecimal.valueOf(millimetres, 3).stripTrailingZeros().toPlainString());
  }

  private void visit(Predicate<Row> visitor) {
    for (MapFeature feature : features) {
      List<String> values =
          measures.stream()
              .map(measure -> measure.equals("length") ? feature.metres() : area(feature))
              .map(value -> value.stripTrailingZeros().toPlainString())
              .toList();
      if (!visitor.test(feature.feature.attributes().withNumbers(layer.header().size(), values))) {
        return;
      }
    }
  }

  /** To the square decimetre. */
  private BigDecimal area(MapFeature feature) {
    return BigDecimal.valueOf(Math.round(plane.area(feature.feature.geometry()) * 100), 2);
  }
}
