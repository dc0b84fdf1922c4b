package dev.coppice.files.columns;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Numeral;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;

/** Tells the rows that people add around their data from the data, and says what it skips. */
public final class NonDataRows {
  private static final Set<String> TOTALS =
      Set.of(
          "total",
          "totals",
          "grand total",
          "subtotal",
          "sum",
          "summe",
          "gesamt",
          "totaal",
          "totale",
          "totaux",
          "somme",
          "suma",
          "som",
          "insgesamt",
          "gesamtsumme",
          "zwischensumme");

  private final MappedTable table;
  private final int[] amounts;
  private final boolean costIsOptional;

  /** The key columns, and what each holds in a repeat of the header. */
  private final int[] keys;

  private final String[] keyHeaders;
  private final Diagnostics report;
  private boolean atTop = true;

  public NonDataRows(MappedTable table, Diagnostics report) {
    this.table = table;
    this.amounts = table.amountColumns();
    this.costIsOptional =
        table.options().defaultCost() != null
            || table.formula(Role.COST) != null
            || table.formula(Role.PROFIT) != null;
    this.report = report;
    this.keys = table.kind().keys.stream().mapToInt(table::column).toArray();
    this.keyHeaders = new String[keys.length];
    Arrays.setAll(keyHeaders, i -> table.table().header().cell(keys[i]).replace("#", "").strip());
  }

  /**
   * Whether a name could head a row of sums. If it is in the network, it is a node all the same.
   */
  public static boolean isTotal(String name) {
    return TOTALS.contains(name.toLowerCase(Locale.ROOT).replace(":", ""));
  }

  public static void skip(Diagnostics report, Place place, String what) {
    report.note("Rows skipped", place, () -> "skipped " + what + ".");
  }

  public boolean skips(Row row) {
    if (table.kind().isLayer()) {
      return false;
    }
    String opening = row.opening();
    if (opening.isEmpty() || (row.width() == 1 && opening.startsWith("```"))) {
      return true;
    }
    if (row.cell(0).startsWith("#") && isComment(row)) {
      return true;
    }
    String what = null;
    if (repeatsHeader(row)) {
      what = "a repeat of the header";
    } else if (atTop && isUnits(row)) {
      what = "a row of units";
    } else if (lacksKey(row)
        ? isTotal(opening)
        : table.kind() == TableKind.POINTS && isTotal(opening) && sumsRowsAbove(row)) {
      what = "a row of totals";
    }
    atTop = false;
    if (what != null) {
      skip(report, row.place, what);
    }
    return what != null;
  }

  /** {@code #7} is a fair id, so a whole row is data unless a space follows its sign. */
  private boolean isComment(Row row) {
    String opening = row.cell(0);
    if (row.width() == 1 || !(hasNumbers(row) || (costIsOptional && !lacksKey(row)))) {
      return true;
    }
    if (opening.startsWith("# ")) {
      skip(report, row.place, "the commented-out row " + Text.quote(opening));
      return true;
    }
    report.note(
        "Rows read as data that start with #",
        row.place,
        () -> "read " + Text.quote(opening) + " as data. For a comment, put a space after the #.");
    return false;
  }

  private boolean repeatsHeader(Row row) {
    for (int i = 0; i < keys.length; i++) {
      if (!row.cell(keys[i]).equalsIgnoreCase(keyHeaders[i])) {
        return false;
      }
    }
    return !hasNumbers(row);
  }

  boolean isUnits(Row row) {
    return !hasNumbers(row)
        && !table.kind().isLayer()
        && table.kind().keys.stream()
            .map(role -> cell(row, role))
            .allMatch(cell -> Cells.hasNoValue(cell) || cell.matches("[\\[(].*[\\])]"));
  }

  /** A sum that was dragged across all columns adds up the coordinates too. */
  private boolean sumsRowsAbove(Row total) {
    int column = table.column(Role.Y);
    double[] left = {approximate(total.cell(column))};
    table.peek(
        row -> {
          boolean isAbove = row.place.line() < total.place.line();
          left[0] -= isAbove ? approximate(row.cell(column)) : 0;
          return isAbove;
        });
    return Math.abs(left[0]) <= 1e-4 * Math.abs(approximate(total.cell(column)));
  }

  private static double approximate(String cell) {
    Numeral numeral = Numeral.parse(cell);
    BigDecimal value = numeral == null ? null : numeral.under(numeral.provenMark());
    return value == null ? 0 : value.doubleValue();
  }

  private boolean lacksKey(Row row) {
    for (Role role : table.kind().keys) {
      String cell = cell(row, role);
      // In a layer of points, the word Total may stand in the column of a coordinate.
      if (role != Role.PARENT
          && (table.kind() == TableKind.POINTS ? Numeral.parse(cell) == null : cell.isEmpty())) {
        return true;
      }
    }
    return false;
  }

  private boolean hasNumbers(Row row) {
    for (int column : amounts) {
      if (Numeral.parse(row.cell(column)) != null) {
        return true;
      }
    }
    return Numeral.parse(cell(row, Role.X)) != null || RowParser.pin(cell(row, Role.PIN)) != null;
  }

  private String cell(Row row, Role role) {
    return row.cell(table.column(role));
  }
}
