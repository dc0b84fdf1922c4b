package dev.coppice.files.network;

import static dev.coppice.files.table.DecimalMark.UNKNOWN;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.DecimalMark;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Role;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one table. Its amounts share one decimal mark, which is the user's, or the
 * one that some amount proves. Coordinates may differ, as they are often pasted from a GIS.
 */
final class NumberReader {
  private final Table table;
  private final Diagnostics report;
  private final @Nullable Character givenMark;
  private final DecimalMark amountMark;
  private final DecimalMark coordinateMark;
  private final Map<Role, String> units = new EnumMap<>(Role.class);
  private final Map<Role, Boolean> measured = new EnumMap<>(Role.class);

  NumberReader(Table table, @Nullable Character givenMark, Diagnostics report) {
    this.table = table;
    this.report = report;
    this.givenMark = givenMark;
    this.amountMark = new DecimalMark(table, List.of(Role.PROFIT, Role.COST), givenMark);
    this.coordinateMark = new DecimalMark(table, List.of(Role.X, Role.Y), null);
  }

  /** The exact amount in a cell that has a value, or null once the problem is reported. */
  @Nullable BigDecimal amount(Row row, Role role, RowName owner) {
    int column = table.layout().column(role);
    Numeral numeral = Numeral.parse(row.cell(column));
    if (numeral == null) {
      return refuse(row, role, owner, "is not a number. Write a decimal such as 1250.5.");
    }
    amountMark.learnFrom(row, column, numeral);
    char mark = row.isStoredAsNumber(column) ? '.' : amountMark.soFar();
    if (mark == UNKNOWN && numeral.isAmbiguous()) {
      mark = amountMark.search();
      if (mark == UNKNOWN && !isPlain(row.cell(column))) {
        return ask(row, role, owner, numeral);
      }
    }
    BigDecimal value = numeral.under(mark);
    if (value == null) {
      return refuse(
          row,
          role,
          owner,
          "does not fit the decimal "
              + (mark == '.' ? "dot" : "comma")
              + " of "
              + amountMark.grounds()
              + ". Write all amounts one way.");
    }
    return value.signum() == 0 || agreesOnUnit(row, role, owner, numeral) ? value : null;
  }

  /** The coordinate in a cell, or null if there is none or a problem was reported. */
  @Nullable Double coordinate(Row row, Role role, RowName owner) {
    int column = table.layout().column(role);
    String cell = row.cell(column);
    if (Cells.hasNoValue(cell) || cell.equalsIgnoreCase("nan")) {
      return null;
    }
    Numeral numeral = Numeral.parse(cell);
    BigDecimal value = null;
    if (numeral != null) {
      coordinateMark.learnFrom(row, column, numeral);
      boolean open = numeral.isAmbiguous() && !row.isStoredAsNumber(column);
      char mark = open ? markOfCoordinate(cell) : numeral.provenMark();
      if (open && mark == UNKNOWN) {
        ask(row, role, owner, numeral);
        return null;
      }
      value = numeral.under(mark);
    }
    if (value == null || !Double.isFinite(value.doubleValue())) {
      refuse(row, role, owner, "is not a coordinate. Write a decimal, or leave it empty.");
      return null;
    }
    return value.signum() == 0 && cell.startsWith("-") ? -0.0 : value.doubleValue();
  }

  void noteInferences() {
    if (givenMark == null && amountMark.soFar() == ',') {
      report.note(
          table.layout().header.place.source()
              + ": read with decimal commas, as in "
              + amountMark.grounds()
              + ".");
    }
  }

  private char markOfCoordinate(String cell) {
    if (coordinateMark.search() != UNKNOWN) {
      return coordinateMark.soFar();
    }
    if (givenMark != null) {
      return givenMark;
    }
    if (isPlain(cell)) {
      return '.';
    }
    return cell.indexOf(amountMark.search()) >= 0 ? amountMark.soFar() : UNKNOWN;
  }

  private boolean isPlain(String cell) {
    return table.commaSeparated() && cell.indexOf(',') < 0;
  }

  private @Nullable BigDecimal ask(Row row, Role role, RowName owner, Numeral numeral) {
    return refuse(
        row,
        role,
        owner,
        "could be "
            + numeral.withDot()
            + " or "
            + numeral.withComma()
            + ". Give --decimal-mark dot for the first, or --decimal-mark comma.");
  }

  /** A currency sign may be left off, but beside {@code 2 km} a bare number could be metres. */
  private boolean agreesOnUnit(Row row, Role role, RowName owner, Numeral numeral) {
    String unit = numeral.unit();
    boolean measure = numeral.hasMeasure();
    boolean agrees = measured.computeIfAbsent(role, first -> measure) == measure;
    if (!unit.isEmpty()) {
      String earlier = units.putIfAbsent(role, unit);
      if (earlier == null) {
        report.note(
            row.place.source()
                + ": ignoring "
                + Text.quote(unit)
                + " beside each "
                + role.word()
                + ".");
      }
      agrees &= earlier == null || earlier.equals(unit);
    }
    if (!agrees) {
      refuse(row, role, owner, "is not in the unit of the rows above. Convert them to one unit.");
    }
    return agrees;
  }

  private @Nullable BigDecimal refuse(Row row, Role role, RowName owner, String why) {
    String cell = row.cell(table.layout().column(role));
    report.problem(
        "number",
        row.place,
        () -> "the " + role.word() + " " + Text.quote(cell) + " of " + owner + " " + why);
    return null;
  }
}
