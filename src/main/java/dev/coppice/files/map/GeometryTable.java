package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.NonDataRows;
import dev.coppice.files.columns.NumberReader;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Geometries;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.HeaderFinder;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Reads a text file or a sheet as a layer: by a column of well-known text, or by two of
 * coordinates.
 */
final class GeometryTable implements HeaderFinder {
  private static final String GEOMETRY =
      "(the)?(wkt|ewkt|geom|geometry|g[eé]om[eé]trie|geometr[ií]a|shape|wkb){1,2}|stastext";

  private final LayerUse use;
  private final List<String> givenColumns;
  private final RowOptions options;
  private @Nullable Header widest;

  GeometryTable(LayerUse use, List<String> givenColumns, RowOptions options) {
    this.use = use;
    this.givenColumns = givenColumns;
    this.options = options;
  }

  @Override
  public boolean accepts(Row row) {
    Header header = new Header(row);
    if (widest == null || header.texts().size() > widest.texts().size()) {
      widest = header;
    }
    MappedTable points = points(new Table(row, visitor -> {}, false));
    return !geometryColumns(header).isEmpty()
        || (use != LayerUse.STREETS && points.gives(Role.X) && points.gives(Role.Y));
  }

  @Override
  public boolean relax() {
    return false;
  }

  @Override
  public UnreadableFile failure(String source) {
    if (widest == null) {
      return new UnreadableFile(
          Place.of(source), "there is nothing in it. Save or export the layer again.");
    }
    return new UnreadableFile(
        widest.place(),
        "this is read as a map's "
            + use.noun
            + "s, but none of "
            + Diagnostics.some(widest.texts())
            + " holds a geometry. Name a column of WKT with --geometry-column"
            + (use == LayerUse.STREETS
                ? ". An edge list takes --root, and neither --root-layer nor --root-at."
                : ", or coordinates with --x-column and --y-column."));
  }

  /** Reads the rows under an accepted header. */
  Layer layer(Table table, List<String> crs, @Nullable Character decimalMark, Diagnostics report)
      throws UnreadableFile {
    Header header = new Header(table.header());
    List<Integer> columns = new ArrayList<>(geometryColumns(header));
    MappedTable points = points(table);
    boolean hasPoints = use != LayerUse.STREETS && points.gives(Role.X) && points.gives(Role.Y);
    if (columns.isEmpty()
        || (hasPoints && (!points.isInferred(Role.X) || !holdsGeometry(points, columns.get(0))))) {
      return pointLayer(points, crs, decimalMark, report);
    }
    if (columns.size() > 1) {
      columns.removeIf(column -> !holdsGeometry(points, column));
    }
    if (columns.size() != 1) {
      throw new UnreadableFile(
          header.place(),
          Diagnostics.some(header.texts(geometryColumns(header)::contains))
              + " could each be the geometry. Choose with --geometry-column.");
    }
    List<Row> rows = new ArrayList<>();
    table
        .rows()
        .visitWhile(row -> row.width() == 0 || row.cell(0).startsWith("# ") || rows.add(row));
    List<Feature> features = new ArrayList<>();
    Set<String> codes = new TreeSet<>();
    for (Row row : rows) {
      checkWidth(row, table);
      String cell = row.cell(columns.get(0));
      if (NonDataRows.isTotal(row.opening()) && !Geometries.couldBeGeometry(cell)) {
        NonDataRows.skip(report, row.place, "a row of totals");
      } else if (!cell.equals(header.text(columns.get(0)))) {
        Geometry geometry =
            Cells.hasNoValue(cell) ? Feature.empty() : Geometries.fromText(cell, row.place);
        features.add(new Feature(row, null, geometry));
        if (geometry.getSRID() > 0) {
          codes.add("EPSG:" + geometry.getSRID());
        }
      }
    }
    if (codes.size() > 1) {
      throw new UnreadableFile(
          Place.of(header.place().source()),
          "its rows are in several coordinate systems: "
              + String.join(", ", codes)
              + ". Convert them to one.",
          inRarerSystems(features));
    }
    return new Layer(
        table.header(),
        features,
        codes.isEmpty() ? crs : List.copyOf(codes),
        false,
        table.commaSeparated(),
        columns);
  }

  private static List<Place> inRarerSystems(List<Feature> features) {
    return features.stream()
        .filter(feature -> feature.geometry().getSRID() > 0)
        .collect(Collectors.groupingBy(feature -> feature.geometry().getSRID()))
        .values()
        .stream()
        .sorted(Comparator.comparingInt(group -> -group.size()))
        .skip(1)
        .flatMap(List::stream)
        .map(feature -> feature.attributes().place)
        .toList();
  }

  private static Layer pointLayer(
      MappedTable table, List<String> crs, @Nullable Character decimalMark, Diagnostics report)
      throws UnreadableFile {
    table.reportTies(report);
    NumberReader numbers = new NumberReader(table, decimalMark, report);
    NonDataRows skipped = new NonDataRows(table, report);
    List<Row> rows = new ArrayList<>();
    table.table().rows().visitWhile(row -> skipped.skips(row) || rows.add(row));
    List<Feature> features = new ArrayList<>();
    for (Row row : rows) {
      checkWidth(row, table.table());
      Double x = numbers.coordinate(row, Role.X, RowName.node(row.opening()));
      Double y = numbers.coordinate(row, Role.Y, RowName.node(row.opening()));
      features.add(
          new Feature(
              row,
              null,
              x == null || y == null
                  ? Feature.empty()
                  : Feature.GEOMETRIES.createPoint(new Coordinate(x, y))));
    }
    boolean saysLonLat =
        table.header().name(table.column(Role.X)).matches("lon.*|lng")
            && table.header().name(table.column(Role.Y)).startsWith("lat");
    return new Layer(
        table.table().header(),
        features,
        crs,
        saysLonLat,
        table.table().commaSeparated(),
        List.of(table.column(Role.X), table.column(Role.Y)));
  }

  private static void checkWidth(Row row, Table table) throws UnreadableFile {
    if (row.width() > table.header().size() && !row.isFromSheet()) {
      throw new UnreadableFile(
          row.place,
          "this row has "
              + row.width()
              + " cells, but the header has "
              + table.header().size()
              + ". Put quotes around any cell that holds the delimiter, as WKT does.");
    }
  }

  /** Judges by the first cell that is filled in. */
  private static boolean holdsGeometry(MappedTable table, int column) {
    List<String> first = new ArrayList<>();
    table.peek(row -> Cells.hasNoValue(row.cell(column)) || !first.add(row.cell(column)));
    return !first.isEmpty() && Geometries.couldBeGeometry(first.get(0));
  }

  private MappedTable points(Table table) {
    return new MappedTable(table, TableKind.POINTS, options, false);
  }

  private List<Integer> geometryColumns(Header header) {
    List<Integer> named =
        givenColumns.stream()
            .map(name -> header.find(name, column -> true))
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(List.of());
    return named.isEmpty() ? header.where(column -> header.name(column).matches(GEOMETRY)) : named;
  }
}
