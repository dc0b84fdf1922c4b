package dev.coppice.files.columns;

import static dev.coppice.files.table.Numeral.NO_MARK;

import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import org.jspecify.annotations.Nullable;

/**
 * The decimal mark of some columns: the user's, or else the one that their first telling cell has.
 */
final class DecimalMark {
  private final MappedTable table;
  private final int[] columns;
  private char mark;
  private String grounds = "--decimal-mark";
  private boolean searched;

  DecimalMark(MappedTable table, int[] columns, @Nullable Character given) {
    this.table = table;
    this.columns = columns;
    this.mark = given == null ? NO_MARK : given;
  }

  char soFar() {
    return mark;
  }

  /** Where the mark comes from, for a message. */
  String grounds() {
    return grounds;
  }

  void learnFrom(Row row, int column, Numeral numeral) {
    if (mark == NO_MARK && numeral.provenMark() != NO_MARK && !row.isStoredAsNumber(column)) {
      mark = numeral.provenMark();
      grounds = Text.quote(row.cell(column)) + " on line " + row.place.line();
    }
  }

  /** The mark after looking as far ahead as it takes, which is done at most once. */
  char search() {
    if (mark == NO_MARK && !searched) {
      searched = true;
      table.peek(this::lacksProof);
    }
    return mark;
  }

  private boolean lacksProof(Row row) {
    for (int column : columns) {
      Numeral numeral = Numeral.parse(row.cell(column));
      if (numeral != null && !row.cell(0).startsWith("# ")) {
        learnFrom(row, column, numeral);
      }
    }
    return mark == NO_MARK;
  }
}
