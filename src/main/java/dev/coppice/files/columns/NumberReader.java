package dev.coppice.files.columns;

import static dev.coppice.files.table.Numeral.NO_MARK;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one table. Its amounts share one decimal mark, which is the user's, or the
 * one that some amount proves. Coordinates may differ, as they are often pasted from a GIS.
 */
public final class NumberReader {
  private final MappedTable table;
  private final Diagnostics report;
  private final @Nullable Character givenMark;
  private final DecimalMark amountMark;
  private final DecimalMark coordinateMark;

  /** By column: the unit in its cells, and whether that is one of measure. */
  private final @Nullable String[] units;

  private final @Nullable Boolean[] measured;

  /** The columns that hold a percentage, and those that hold a plain number above 1. */
  private final BitSet percentages = new BitSet();

  private final BitSet aboveOne = new BitSet();

  public NumberReader(MappedTable table, @Nullable Character givenMark, Diagnostics report) {
    this.table = table;
    this.report = report;
    this.givenMark = givenMark;
    this.amountMark = new DecimalMark(table, table.amountColumns(), givenMark);
    this.coordinateMark =
        new DecimalMark(table, new int[] {table.column(Role.X), table.column(Role.Y)}, null);
    this.units = new String[table.header().width()];
    this.measured = new Boolean[units.length];
  }

  /** The exact amount in a cell that has a value, or null once the problem is reported. */
  @Nullable BigDecimal amount(Row row, int column, RowName owner) {
    Numeral numeral = Numeral.parse(row.cell(column));
    if (numeral == null) {
      return refuse(row, column, owner, "is not a number. Write a decimal such as 1250.5.");
    }
    amountMark.learnFrom(row, column, numeral);
    char mark = row.isStoredAsNumber(column) ? '.' : amountMark.soFar();
    if (mark == NO_MARK && numeral.isAmbiguous()) {
      mark = amountMark.search();
      if (mark == NO_MARK && !isPlain(row.cell(column))) {
        return ask(row, column, owner, numeral);
      }
    }
    BigDecimal value = numeral.under(mark);
    if (value == null) {
      return refuse(
          row,
          column,
          owner,
          "does not fit the decimal "
              + (mark == '.' ? "dot" : "comma")
              + " of "
              + amountMark.grounds()
              + ". Write all amounts one way.");
    }
    if (numeral.isPercentage()) {
      percentages.set(column);
    } else if (!aboveOne.get(column) && value.abs().compareTo(BigDecimal.ONE) > 0) {
      aboveOne.set(column);
    }
    if (percentages.get(column) && aboveOne.get(column)) {
      (numeral.isPercentage() ? percentages : aboveOne).clear(column);
      return refuse(
          row,
          column,
          owner,
          "is in a column that mixes percentages with plain numbers above 1. Write all as 40%, or all as 0.4.");
    }
    return value.signum() == 0
            || numeral.isPercentage()
            || agreesOnUnit(row, column, owner, numeral)
        ? value
        : null;
  }

  /** The coordinate in a cell, or null if there is none or a problem was reported. */
  public @Nullable Double coordinate(Row row, Role role, RowName owner) {
    int column = table.column(role);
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
      if (open && mark == NO_MARK) {
        ask(row, column, owner, numeral);
        return null;
      }
      value = numeral.under(mark);
    }
    if (value == null || !Double.isFinite(value.doubleValue())) {
      refuse(row, column, owner, "is not a coordinate. Write a decimal, or leave it empty.");
      return null;
    }
    return value.signum() == 0 && cell.startsWith("-") ? -0.0 : value.doubleValue();
  }

  void noteInferences() {
    if (givenMark == null && amountMark.soFar() == ',') {
      report.note(
          table.source() + ": read with decimal commas, as in " + amountMark.grounds() + ".");
    }
  }

  private char markOfCoordinate(String cell) {
    if (coordinateMark.search() != NO_MARK) {
      return coordinateMark.soFar();
    }
    if (givenMark != null) {
      return givenMark;
    }
    if (isPlain(cell)) {
      return '.';
    }
    return cell.indexOf(amountMark.search()) >= 0 ? amountMark.soFar() : NO_MARK;
  }

  private boolean isPlain(String cell) {
    return table.table().commaSeparated() && cell.indexOf(',') < 0;
  }

  private @Nullable BigDecimal ask(Row row, int column, RowName owner, Numeral numeral) {
    return refuse(
        row,
        column,
        owner,
        "could be "
            + numeral.withDot()
            + " or "
            + numeral.withComma()
            + ". Give --decimal-mark dot for the first, or --decimal-mark comma.");
  }

  /** A currency sign may be left off, but beside {@code 2 km} a bare number could be metres. */
  private boolean agreesOnUnit(Row row, int column, RowName owner, Numeral numeral) {
    String unit = numeral.unit();
    Boolean measure = numeral.hasMeasure();
    if (measured[column] == null) {
      measured[column] = measure;
    }
    if (units[column] == null && !unit.isEmpty()) {
      units[column] = unit;
      report.note(
          table.source() + ": ignoring " + Text.quote(unit) + " beside each " + noun(column) + ".");
    }
    boolean agrees =
        measure.equals(measured[column]) && (unit.isEmpty() || unit.equals(units[column]));
    if (!agrees) {
      refuse(row, column, owner, "is not in the unit of the rows above. Convert them to one unit.");
    }
    return agrees;
  }

  private @Nullable BigDecimal refuse(Row row, int column, RowName owner, String why) {
    report.problem(
        "number",
        row.place,
        () ->
            "the "
                + noun(column)
                + " "
                + Text.quote(row.cell(column))
                + " of "
                + owner
                + " "
                + why);
    return null;
  }

  private String noun(int column) {
    return Stream.of(Role.PROFIT, Role.COST, Role.X, Role.Y)
        .filter(role -> table.column(role) == column)
        .map(Role::word)
        .findFirst()
        .orElse(table.header().quote(column) + " value");
  }
}
