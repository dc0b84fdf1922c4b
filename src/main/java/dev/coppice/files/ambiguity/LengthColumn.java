package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lengths in a table of links, whether or not they are its costs. No plan depends on them, so a
 * length that is in doubt is left unknown, and raises no question.
 */
public final class LengthColumn {
  private final MappedTable table;

  /** Null unless exactly one column holds lengths. */
  private final @Nullable ColumnTitle title;

  private final @Nullable Unit headerUnit;
  private @Nullable Character mark;

  public LengthColumn(MappedTable table, @Nullable Character decimalMark) {
    List<ColumnTitle> lengths =
        ColumnTitle.of(table).stream().filter(ColumnTitle::isLength).toList();
    this.table = table;
    this.title = lengths.size() == 1 ? lengths.get(0) : null;
    this.headerUnit = title == null ? null : title.unit();
    this.mark = decimalMark;
  }

  /** A row's length in metres, or null. Where neither cell nor header has a unit, it is metres. */
  public @Nullable BigDecimal metres(Row row) {
    Numeral numeral = title == null ? null : Numeral.parse(row.cell(title.column));
    if (title == null || numeral == null) {
      return null;
    }
    BigDecimal value = value(row, title.column, numeral);
    if (value == null || value.signum() < 0) {
      return null;
    }
    String stated = numeral.unit().isEmpty() ? row.formatUnit(title.column) : numeral.unit();
    if (stated.isEmpty() && headerUnit == null) {
      return value;
    }
    Unit unit = stated.isEmpty() ? headerUnit : Unit.of(stated);
    return unit != null && unit.dimension() == Unit.Dimension.LENGTH
        ? value.multiply(unit.size())
        : null;
  }

  private @Nullable BigDecimal value(Row row, int column, Numeral numeral) {
    if (row.isStoredAsNumber(column)) {
      return numeral.withDot();
    }
    if (!numeral.isAmbiguous()) {
      return numeral.under(numeral.provenMark());
    }
    if (mark == null) {
      mark = provenMark(column);
    }
    boolean isPlain = table.table().commaSeparated() && row.cell(column).indexOf(',') < 0;
    return mark != Numeral.NO_MARK || isPlain ? numeral.under(mark) : null;
  }

  /** The decimal mark of the first length that can be read in only one way. */
  private char provenMark(int column) {
    char[] found = {Numeral.NO_MARK};
    table.preview(
        row -> {
          Numeral numeral = row.isStoredAsNumber(column) ? null : Numeral.parse(row.cell(column));
          found[0] = numeral == null ? Numeral.NO_MARK : numeral.provenMark();
          return found[0] == Numeral.NO_MARK;
        });
    return found[0];
  }
}
