package dev.coppice.files.table;

import dev.coppice.network.model.Text;
import java.util.Map;
import java.util.function.Predicate;

/** One sheet of a workbook, whatever its format. */
interface Sheet {
  /** The most rows that Excel and LibreOffice allow. */
  int MAX_ROWS = 1 << 20;

  String name();

  boolean isVisible();

  /** Reads its rows anew. Empty ones may be left out. */
  void visitWhile(Predicate<Row> visitor) throws UnreadableFile;

  /** For each merged cell that starts in this row: its first column, and its last. */
  Map<Integer, Integer> mergedColumns(int line) throws UnreadableFile;

  static String source(String file, String sheet) {
    return file + ", sheet " + Text.quote(sheet);
  }

  static UnreadableFile damaged(Place place) {
    return new UnreadableFile(
        place,
        "this is a damaged workbook, or another kind of archive. Save it as .xlsx, .ods or CSV.");
  }

  static UnreadableFile tooLarge(Place place) {
    return new UnreadableFile(
        place,
        "it has cells beyond row "
            + MAX_ROWS
            + " or column "
            + Table.MAX_COLUMNS
            + ", which are the limits of a sheet. Save it as CSV.");
  }
}
