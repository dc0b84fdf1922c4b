package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Dialect;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.WantedNames;
import dev.coppice.network.model.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds the columns of one table to the layers of buildings, and counts what does not match. */
final class BuildingJoin {
  private static final Pattern PLAIN_NUMBER = Pattern.compile("-?[0-9]+\\.[0-9]+");
  private static final Pattern WHOLE_NUMBER = Pattern.compile("-?[0-9]+\\.0+");

  private final Table table;
  private final Header header;
  private final MapOptions.@Nullable JoinKey key;
  private final RowOptions options;
  private final Dialect dialect;
  private final Diagnostics report;
  private final int keyColumn;
  private final Map<String, Row> rows = new LinkedHashMap<>();

  /** For each key that matched, the first building with it. */
  private final Map<String, Place> matched = new HashMap<>();

  private final List<Place> withoutRow = new ArrayList<>();

  /** The header, with any row of units as its captions. */
  private Row titles;

  private int joined;
  private int rowsWithoutKey;

  private BuildingJoin(
      Table table,
      List<MapOptions.JoinKey> keys,
      Layer first,
      RowOptions options,
      Dialect dialect,
      Diagnostics report) {
    this.table = table;
    this.titles = table.header();
    this.dialect = dialect;
    this.header = new Header(table.header());
    this.key =
        keys.stream()
            .filter(each -> !header.find(each.tableColumn(), any -> true).isEmpty())
            .findFirst()
            .orElse(null);
    this.options = options;
    this.report = report;
    this.keyColumn =
        key != null ? header.find(key.tableColumn(), any -> true).get(0) : idColumn(first);
  }

  /** The layers with the columns of all tables. Problems are reported. */
  static List<Layer> apply(
      List<Layer> buildings,
      MapOptions.Joins joins,
      Inputs inputs,
      Dialect dialect,
      RowOptions options,
      Diagnostics report) {
    if (buildings.isEmpty() && !joins.tables().isEmpty()) {
      report.problem(Place.of("--join"), "it adds columns to buildings. Give those with --nodes.");
      return buildings;
    }
    WantedNames sheets = new WantedNames(joins.sheets(), "--join-sheet");
    TableRequest request =
        new TableRequest(
            () -> new JoinHeader(joins.keys(), options), sheets, row -> false, dialect);
    List<Layer> layers = buildings;
    for (InputFile file : inputs.read(joins.tables())) {
      try {
        if (MapFormat.of(file) != null) {
          throw new UnreadableFile(
              file.place(), "this is a map, but --join takes a table. Save its attributes as CSV.");
        }
        for (Table table : inputs.tables(file, request)) {
          layers =
              new BuildingJoin(table, joins.keys(), layers.get(0), options, dialect, report)
                  .addTo(layers);
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    sheets.finish(report);
    return layers;
  }

  /** The table's column of ids, for choice one with the header of the buildings' own. */
  private int idColumn(Layer buildings) {
    Header theirs = new Header(buildings.header());
    List<Integer> own = JoinHeader.idColumns(header, options);
    return JoinHeader.idColumns(theirs, options).stream()
        .flatMap(
            other -> own.stream().filter(column -> header.name(column).equals(theirs.name(other))))
        .filter(
            column -> !header.name(column).matches("name|address|fid") || own.get(0).equals(column))
        .findFirst()
        .orElse(own.get(0));
  }

  private List<Layer> addTo(List<Layer> layers) throws UnreadableFile {
    table.rows().visitWhile(this::index);
    if (rows.isEmpty()) {
      throw new UnreadableFile(
          header.place(),
          "no row has a key under " + header.quote(keyColumn) + ". Export the table again.");
    }
    List<Layer> extended = new ArrayList<>();
    for (Layer layer : layers) {
      extended.add(addTo(layer));
    }
    if (joined == 0) {
      throw new UnreadableFile(
          header.place(),
          "no cell of "
              + header.quote(keyColumn)
              + " matches a building; it has "
              + Diagnostics.some(rows.keySet().stream().limit(3).toList())
              + ". Name the two columns with --join-on BUILDING_COLUMN=TABLE_COLUMN.");
    }
    List<String> unmatched = rows.keySet().stream().filter(id -> !matched.containsKey(id)).toList();
    report.note(
        header.place().source()
            + ": joined "
            + Diagnostics.count(matched.size(), "row")
            + " to "
            + Diagnostics.count(joined, "building")
            + "."
            + (unmatched.isEmpty()
                ? ""
                : " No building matches "
                    + Diagnostics.count(unmatched.size(), "row")
                    + ": "
                    + Diagnostics.some(unmatched)
                    + ".")
            + (rowsWithoutKey == 0
                ? ""
                : " Skipped " + Diagnostics.count(rowsWithoutKey, "row") + " without a key.")
            + (withoutRow.isEmpty()
                ? ""
                : " No row matches "
                    + Diagnostics.count(withoutRow.size(), "building")
                    + ", whose new cells are empty; the first is "
                    + withoutRow.get(0)
                    + "."));
    return extended;
  }

  private boolean index(Row row) {
    String id = spelling(row.cell(keyColumn));
    if (row.width() == 0 || row.cell(0).startsWith("# ") || id.equals(header.text(keyColumn))) {
      return true;
    }
    if (row.width() > table.header().size() && !row.isFromSheet()) {
      report.problem(
          "width",
          row.place,
          () ->
              "this row has more cells than the header. Put quotes around any cell that holds the delimiter.");
    }
    if (Cells.isNull(id) && rows.isEmpty() && numerals(row).findAny().isEmpty()) {
      titles = titles.captioned(row::cell);
      return true;
    }
    if (Cells.isNull(id)) {
      rowsWithoutKey++;
      return true;
    }
    Row earlier = rows.putIfAbsent(id, row);
    if (earlier != null) {
      report.problem(
          "join",
          row.place,
          () ->
              Text.quote(id)
                  + " has a row on line "
                  + earlier.place.line()
                  + " too, and a building takes one. Sum them, or delete one.");
    }
    return true;
  }

  private Layer addTo(Layer layer) throws UnreadableFile {
    int column = buildingColumn(layer);
    List<Integer> added = header.where(i -> i != keyColumn && !header.text(i).isEmpty());
    UnaryOperator<Row> own =
        decimalDots(layer.commaSeparated(), layer.features().stream().map(Feature::attributes));
    UnaryOperator<Row> theirs = decimalDots(table.commaSeparated(), rows.values().stream());
    Row none = new Row(header.place(), new String[0], null);
    List<Feature> features = new ArrayList<>();
    for (Feature feature : layer.features()) {
      Place place = feature.attributes().place;
      String id = spelling(Objects.requireNonNullElse(FeatureIds.idIn(feature, column), ""));
      Row row = rows.get(id);
      Place twin = row == null ? null : matched.putIfAbsent(id, place);
      if (row == null) {
        withoutRow.add(place);
      } else {
        joined++;
      }
      if (twin != null && key == null) {
        report.problem(
            "join",
            place,
            () ->
                "its id "
                    + Text.quote(id)
                    + " is also that of "
                    + twin
                    + ", so one row would count for both. Make the ids differ or, if that is meant, name the columns with --join-on.");
      }
      Row cells =
          own.apply(feature.attributes())
              .joinedWith(layer.header().size(), row == null ? none : theirs.apply(row), added);
      features.add(new Feature(cells, feature.key(), feature.geometry()));
    }
    report.note(
        header.place().source()
            + ": matched "
            + header.quote(keyColumn)
            + " with "
            + (column < 0 ? "the features' own ids" : Text.quote(layer.header().cell(column)))
            + " of "
            + layer.source()
            + ".");
    return layer.joined(joinedHeader(layer, added), features);
  }

  /**
   * A dot in a comma-separated file is decimal, unless a flag or a cell says otherwise. That is
   * settled before the join, since it holds for the cells of that file only.
   */
  private UnaryOperator<Row> decimalDots(boolean commaSeparated, Stream<Row> all) {
    boolean dotIsDecimal =
        commaSeparated
            && !Objects.equals(dialect.decimalMark(), ',')
            && all.flatMap(BuildingJoin::numerals)
                .noneMatch(numeral -> numeral.provenMark() == ',');
    return row -> dotIsDecimal ? row.storingAsNumbers(PLAIN_NUMBER.asMatchPredicate()) : row;
  }

  private static Stream<Numeral> numerals(Row row) {
    return IntStream.range(0, row.width())
        .mapToObj(row::cell)
        .flatMap(cell -> Stream.ofNullable(Numeral.parse(cell)));
  }

  private int buildingColumn(Layer layer) throws UnreadableFile {
    Header own = new Header(layer.header());
    List<Integer> found =
        key != null
            ? own.find(key.buildingColumn(), any -> true)
            : own.where(column -> own.name(column).equals(header.name(keyColumn)));
    if (!found.isEmpty()) {
      return found.get(0);
    }
    int named = JoinHeader.namedColumns(own, options).findFirst().orElse(-1);
    Integer column = key == null ? FeatureIds.idColumn(layer, named, LayerUse.BUILDINGS) : null;
    if (column == null) {
      throw new UnreadableFile(
          Place.of(layer.source()),
          (key == null
                  ? "it has no ids to join a table by"
                  : "it has no column " + Text.quote(key.buildingColumn()))
              + ". Give --join-on BUILDING_COLUMN=TABLE_COLUMN, with one of "
              + Diagnostics.some(own.texts())
              + " first.");
    }
    return column;
  }

  /** Of two columns with one name, the layer keeps its ids, and otherwise the table's wins. */
  private Row joinedHeader(Layer layer, List<Integer> added) {
    Header own = new Header(layer.header());
    List<Integer> ids = FeatureIds.idColumns(own);
    List<String> names =
        new ArrayList<>(
            IntStream.range(0, layer.header().size()).mapToObj(layer.header()::cell).toList());
    for (int column : added) {
      String name = header.text(column);
      int rival =
          own.where(i -> own.text(i).equalsIgnoreCase(name)).stream().findFirst().orElse(-1);
      names.add(ids.contains(rival) ? "joined_" + name : name);
      if (rival >= 0 && !ids.contains(rival)) {
        names.set(rival, "attr_" + own.text(rival));
        report.note(
            header.place().source()
                + ": its "
                + Text.quote(name)
                + " replaces that of the buildings, which is now attr_"
                + own.text(rival)
                + ".");
      }
    }
    return layer.header().joinedWith(layer.header().size(), titles, added).renamed(names);
  }

  /** A column of numbers with a blank in it is written with decimals, so 7.0 is 7. */
  private static String spelling(String cell) {
    String id = Normalizer.normalize(Cells.unescape(cell), Normalizer.Form.NFC);
    return WHOLE_NUMBER.matcher(id).matches() ? id.substring(0, id.indexOf('.')) : id;
  }
}
