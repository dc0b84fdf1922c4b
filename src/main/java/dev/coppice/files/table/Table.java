package dev.coppice.files.table;

import java.util.List;
import java.util.function.Predicate;

/**
 * A header and the rows under it, from a text file or a sheet.
 *
 * @param commaSeparated whether the contract's plain format applies, in which a dot is decimal
 * @param captions what stands directly above each column's header, such as a unit; may be empty
 */
public record Table(Row header, Rows rows, boolean commaSeparated, List<String> captions) {
  /** As many as a spreadsheet has. */
  public static final int MAX_COLUMNS = 1 << 14;

  /** How far down a header is looked for. */
  public static final int PREAMBLE_LINES = 200;

  public Table(Row header, Rows rows, boolean commaSeparated) {
    this(header, rows, commaSeparated, List.of());
  }

  /** Rows are parsed anew on each call, so that a large file is never held as cells. */
  public interface Rows {
    void visitWhile(Predicate<Row> visitor) throws UnreadableFile;
  }
}
