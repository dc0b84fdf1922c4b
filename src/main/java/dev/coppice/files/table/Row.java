package dev.coppice.files.table;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The trimmed cells of one row. Any column that it lacks, -1 included, reads as empty. */
public final class Row {
  public final Place place;
  private final String[] cells;
  private final @Nullable BitSet numbers;

  /** A workbook marks as {@code numbers} the cells that it stores as such, in Java's spelling. */
  public Row(Place place, String[] cells, @Nullable BitSet numbers) {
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
    return new Row(place, all, stored);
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
