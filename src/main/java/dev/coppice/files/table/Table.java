package dev.coppice.files.table;

import java.util.function.Predicate;

/**
 * A header and the rows under it, from a text file or a sheet.
 *
 * @param commaSeparated whether the contract's plain format applies, in which a dot is decimal
 */
public record Table(Row header, Rows rows, boolean commaSeparated) {
  /** As many as a spreadsheet has. */
  public static final int MAX_COLUMNS = 1 << 14;

  /** How far down a header is looked for. */
  public static final int PREAMBLE_LINES = 200;

  /** Rows are parsed anew on each call, so that a large file is never held as cells. */
  public interface Rows {
    void visitWhile(Predicate<Row> visitor) throws UnreadableFile;
  }
}
