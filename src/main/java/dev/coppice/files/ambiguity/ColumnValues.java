package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.Header;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Whether the amounts of a column differ from row to row. */
final class ColumnValues {
  private final int column;
  private @Nullable Numeral first;
  private String firstCell = "";
  private boolean varies;
  private boolean hasBlanks;
  private boolean hasAmounts;

  ColumnValues(int column) {
    this.column = column;
  }

  void see(Row row) {
    String cell = row.cell(column);
    if (Cells.hasNoValue(cell)) {
      hasBlanks = true;
    } else if (!varies && !cell.equals(firstCell)) {
      Numeral numeral = Numeral.parse(cell);
      if (numeral != null) {
        varies = first != null && value(first).compareTo(value(numeral)) != 0;
        hasAmounts |= value(numeral).signum() != 0;
        first = numeral;
        firstCell = cell;
      }
    }
  }

  /** Whether two cells that are filled in differ. */
  boolean varies() {
    return varies;
  }

  boolean hasBlanks() {
    return hasBlanks;
  }

  /** Whether any amount is other than zero. */
  boolean hasAmounts() {
    return hasAmounts;
  }

  /** The unit that is written beside the amounts, if any. */
  @Nullable Unit unit() {
    return first == null ? null : Unit.of(first.unit());
  }

  /** The column in a formula that takes an empty cell for 0. */
  String orZero(Header header) {
    return hasBlanks ? "COALESCE(" + header.reference(column) + ", 0)" : header.reference(column);
  }

  static BigDecimal value(Numeral numeral) {
    return Objects.requireNonNullElse(
        numeral.withDot(), Objects.requireNonNullElse(numeral.withComma(), BigDecimal.ZERO));
  }
}
