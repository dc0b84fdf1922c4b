package dev.coppice.files.table;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The trimmed cells of one row. Any column that it lacks, -1 included, reads as empty. */
public final class Row {
  public final Place place;
  private final String[] cells;
  private final @Nullable BitSet numbers;
  private final Map<Integer, String> formatUnits;

  /** A workbook marks as {@code numbers} the cells that it stores as such, in Java's spelling. */
  public Row(Place place, String[] cells, @Nullable BitSet numbers) {
    this(place, cells, numbers, Map.of());
  }

  Row(Place place, String[] cells, @Nullable BitSet numbers, Map<Integer, String> formatUnits) {
    this.formatUnits = formatUnits.isEmpty() ? Map.of() : formatUnits;
    this.place = place;
    this.cells = cells;
    this.numbers = numbers;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Cells.trim(cells[i]);
    }
  }

  public String cell(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  public boolean isStoredAsNumber(int column) {
    return numbers != null && column >= 0 && numbers.get(column);
  }

  /**
   * The text that a cell's number format shows beside it, such as {@code €/m}, or empty. For a
   * header it is the caption above the cell.
   */
  public String formatUnit(int column) {
    return formatUnits.getOrDefault(column, "");
  }

  public boolean isFromSheet() {
    return numbers != null;
  }

  /** The first cells of this row, and then numbers that are spelt as Java does. */
  public Row withNumbers(int width, List<String> more) {
    String[] all = new String[width + more.size()];
    BitSet stored = new BitSet();
    for (int i = 0; i < all.length; i++) {
      all[i] = i < width ? cell(i) : more.get(i - width);
      stored.set(i, i >= width || isStoredAsNumber(i));
    }
    return new Row(place, all, stored, unitsBefore(width));
  }

  /** This row with another number, spelt as Java does, in one of its cells. */
  public Row withNumber(int column, String number) {
    Row copy = withNumbers(size(), List.of());
    copy.cells[column] = number;
    Objects.requireNonNull(copy.numbers).set(column);
    return copy;
  }

  /** This row with the cells that pass a test stored as numbers, so that their dot is decimal. */
  public Row storingAsNumbers(Predicate<String> test) {
    Row copy = withNumbers(size(), List.of());
    IntStream.range(0, size())
        .filter(i -> test.test(cells[i]))
        .forEach(Objects.requireNonNull(copy.numbers)::set);
    return copy;
  }

  /** This header with other names, and the same captions. */
  public Row renamed(List<String> names) {
    return new Row(place, names.toArray(String[]::new), null, formatUnits);
  }

  /** This header with more captions, by column. */
  public Row captioned(IntFunction<String> captions) {
    Map<Integer, String> all = new HashMap<>(formatUnits);
    for (int i = 0; i < size(); i++) {
      if (!captions.apply(i).isEmpty()) {
        all.put(i, captions.apply(i));
      }
    }
    return new Row(place, cells, numbers, all);
  }

  /** The first cells of this row, and then some columns of another. */
  public Row joinedWith(int width, Row other, List<Integer> columns) {
    Row joined = withNumbers(width, columns.stream().map(other::cell).toList());
    Map<Integer, String> units = new HashMap<>(joined.formatUnits);
    for (int i = 0; i < columns.size(); i++) {
      int column = columns.get(i);
      Objects.requireNonNull(joined.numbers).set(width + i, other.isStoredAsNumber(column));
      if (!other.formatUnit(column).isEmpty()) {
        units.put(width + i, other.formatUnit(column));
      }
    }
    return new Row(place, joined.cells, joined.numbers, units);
  }

  private Map<Integer, String> unitsBefore(int width) {
    if (formatUnits.isEmpty()) {
      return formatUnits;
    }
    Map<Integer, String> units = new HashMap<>(formatUnits);
    units.keySet().removeIf(column -> column >= width);
    return units;
  }

  public int size() {
    return cells.length;
  }

  /** The number of cells up to the last that is not empty. */
  public int width() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  /** The first cell that is not empty, if any. */
  public String opening() {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return cell;
      }
    }
    return "";
  }
}
