package dev.coppice.files.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries rows as a header: each by itself, and two together where cells are merged across them. */
final class HeaderRows {
  /** Keeps a search through very wide rows short. */
  private static final int MAX_CELLS_TRIED = 4 * Table.MAX_COLUMNS;

  private final HeaderFinder search;
  private int cellsTried;

  HeaderRows(HeaderFinder search) {
    this.search = search;
  }

  /** The header that starts in this row, with the place of its last row, or null. */
  @Nullable Row startingAt(Row row, @Nullable Row below) {
    cellsTried += row.width();
    if (cellsTried > MAX_CELLS_TRIED) {
      return null;
    }
    if (below != null && interlock(row, below)) {
      int alone = Math.max(search.rolesIn(row), search.rolesIn(below));
      // The lower row names the columns of a group, or else it gives their units.
      List<BinaryOperator<String>> ways =
          List.of((upper, lower) -> lower, (upper, lower) -> upper + " (" + lower + ")");
      Row best =
          ways.stream()
              .map(way -> stack(row, below, way))
              .max(Comparator.comparingInt(search::rolesIn))
              .orElseThrow();
      if (search.rolesIn(best) > alone && search.accepts(best)) {
        return best;
      }
    }
    return search.accepts(row) ? row : null;
  }

  /** Whether each has a name where the other has none, and neither has a number. */
  private static boolean interlock(Row upper, Row lower) {
    int width = Math.max(upper.width(), lower.width());
    return lower.place.line() == upper.place.line() + 1
        && width <= Table.MAX_COLUMNS
        && IntStream.range(0, width)
            .anyMatch(i -> upper.cell(i).isEmpty() && !lower.cell(i).isEmpty())
        && IntStream.range(0, width)
            .anyMatch(i -> lower.cell(i).isEmpty() && !upper.cell(i).isEmpty())
        && IntStream.range(0, width).allMatch(i -> Numeral.parse(lower.cell(i)) == null);
  }

  private static Row stack(Row upper, Row lower, BinaryOperator<String> both) {
    String[] cells = new String[Math.max(upper.size(), lower.size())];
    Arrays.setAll(
        cells,
        i ->
            upper.cell(i).isEmpty() || lower.cell(i).isEmpty()
                ? upper.cell(i) + lower.cell(i)
                : both.apply(upper.cell(i), lower.cell(i)));
    return new Row(lower.place, cells, null);
  }

  /** A row with just its first cell is a title, and says nothing about single columns. */
  static boolean hasCaptions(@Nullable Row above, Row header) {
    return above != null
        && above.place.line() + 1 == header.place.line()
        && above.width() > 1
        && !above.cell(0).startsWith("#");
  }

  /**
   * The header with what stands above it. {@code merged} gives a cell's last column by its first.
   */
  static Row captioned(Row header, Row above, Map<Integer, Integer> merged) {
    List<String> captions = new ArrayList<>();
    for (int i = 0, first = 0; i < header.size(); i++) {
      first = i <= merged.getOrDefault(first, first) ? first : i;
      captions.add(above.cell(first).equals(header.cell(i)) ? "" : above.cell(first));
    }
    return header.captioned(captions::get);
  }
}
