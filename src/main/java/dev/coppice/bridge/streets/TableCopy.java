package dev.coppice.bridge.streets;

import dev.coppice.bridge.feed.Cell;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Text;
import dev.coppice.study.Source;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One network's rows of one table at one moment. It never changes, so any thread may read it.
 *
 * @param name the table's topic
 */
public record TableCopy(String name, List<String> columns, List<Entry> rows) {
  private static final int WIDEST_SCALE = 1000;

  /** The header is line 1. */
  private static final int FIRST_LINE = 2;

  /** A row and its key. */
  public record Entry(String key, RowImage image) {}

  /** Those of the {@link #unusedColumns} that are in {@code leftOut} are not in it. */
  Source source(Set<String> leftOut) {
    List<String> header = new ArrayList<>(columns);
    header.removeAll(unusedColumns().stream().filter(leftOut::contains).toList());
    return Source.rows(name, header, rows.stream().map(row -> cells(row, header)).toList());
  }

  /** The fields that plain JSON has had, and that none of these rows has. */
  List<String> unusedColumns() {
    return rows.isEmpty() || rows.stream().anyMatch(row -> row.image.listsNulls())
        ? List.of()
        : columns.stream()
            .filter(column -> rows.stream().noneMatch(row -> row.image.cells().containsKey(column)))
            .toList();
  }

  /** The row that the library means, or null if the place is no row of this table. */
  @Nullable Entry at(Place place) {
    int index = place.line() - FIRST_LINE;
    return place.source().equals(name) && index >= 0 && index < rows.size()
        ? rows.get(index)
        : null;
  }

  TableCopy without(Set<String> keys) {
    return new TableCopy(
        name, columns, rows.stream().filter(row -> !keys.contains(row.key)).toList());
  }

  /** A message of the library, with keys in place of line numbers. */
  String withKeys(String message) {
    return Pattern.compile(Pattern.quote(name) + ", line ([0-9]{1,9})")
        .matcher(message)
        .replaceAll(
            match -> {
              Entry row = at(new Place(name, Integer.parseInt(match.group(1))));
              return Matcher.quoteReplacement(
                  row == null ? name : name + ", row " + Text.quote(row.key));
            });
  }

  /** The column of PostGIS geometries, whatever its name, unless there are several. */
  Optional<String> geometryColumn() {
    List<String> found =
        columns.stream()
            .filter(
                column ->
                    rows.stream()
                        .map(row -> row.image.cells().getOrDefault(column, Cell.NULL))
                        .filter(cell -> !cell.isNull())
                        .limit(1)
                        .anyMatch(cell -> cell.kind() == Cell.Kind.GEOMETRY))
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** A row that is older than the renaming of a column has its value under a name that is gone. */
  @Nullable String renamedColumn() {
    Set<String> present = Set.copyOf(columns);
    return rows.stream()
        .filter(row -> row.image.listsNulls() && !row.image.cells().keySet().containsAll(present))
        .flatMap(row -> row.image.columns().stream())
        .filter(column -> !present.contains(column) && !isMetadata(column))
        .findFirst()
        .orElse(null);
  }

  /** Whether it is one of the columns that Debezium adds to a flattened row. */
  static boolean isMetadata(String column) {
    return column.startsWith("__");
  }

  /** A cell as a file would have it. The same number is the same id in columns of any scale. */
  static @Nullable Object value(Cell cell) {
    return switch (cell.kind()) {
      case NULL, NULL_DECIMAL -> null;
      case NUMBER -> {
        BigDecimal number = new BigDecimal(cell.text());
        if (Math.abs((long) number.scale()) > WIDEST_SCALE) {
          yield number;
        }
        BigDecimal shortest = number.stripTrailingZeros();
        yield shortest.setScale(Math.max(0, shortest.scale()));
      }
      case GEOMETRY -> ewkb(cell);
      default -> Cells.trim(cell.text());
    };
  }

  private static String ewkb(Cell cell) {
    try {
      return (cell.srid() > 0 ? "SRID=" + cell.srid() + ";" : "")
          + HexFormat.of().formatHex(cell.wkb());
    } catch (IllegalArgumentException noBase64) {
      // The library refuses it as a damaged geometry.
      return cell.text();
    }
  }

  private static List<@Nullable Object> cells(Entry row, List<String> columns) {
    List<@Nullable Object> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(value(row.image.cells().getOrDefault(column, Cell.NULL))));
    return cells;
  }
}
