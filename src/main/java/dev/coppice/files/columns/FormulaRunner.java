package dev.coppice.files.columns;

import dev.coppice.files.formula.FormulaFailure;
import dev.coppice.files.formula.FormulaFailure.Cause;
import dev.coppice.files.formula.RowValues;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs formulas on the rows of one table, and reports the cells for which they have no value. */
final class FormulaRunner {
  private final Header header;
  private final NumberReader numbers;
  private final Diagnostics report;
  private final Map<String, Defaults> defaults = new LinkedHashMap<>();

  /** The rows for which no case of a SWITCH fitted one column, and the first of their values. */
  private static final class Defaults {
    private static final int MAX_VALUES = 8;

    private final FormulaUse use;
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private int rows;
    private int lastLine = -1;
    private boolean hasOthers;

    Defaults(FormulaUse use) {
      this.use = use;
    }

    void add(Row row, String value) {
      if (row.place.line() != lastLine) {
        lastLine = row.place.line();
        rows++;
        if (counts.size() < MAX_VALUES || counts.containsKey(value)) {
          counts.merge(value, 1, Integer::sum);
        } else {
          hasOthers = true;
        }
      }
    }

    String values() {
      return counts.entrySet().stream()
              .map(
                  each ->
                      (each.getKey().isEmpty() ? "empty" : Text.quote(each.getKey()))
                          + " ("
                          + each.getValue()
                          + ")")
              .collect(Collectors.joining(", "))
          + (hasOthers ? " and others" : "");
    }
  }

  FormulaRunner(Header header, NumberReader numbers, Diagnostics report) {
    this.header = header;
    this.numbers = numbers;
    this.report = report;
  }

  /**
   * The formula's value, or 1 once a problem is reported.
   *
   * @param mayBeEmpty whether an empty cell gives null, and no problem
   */
  @Nullable BigDecimal value(BoundFormula bound, Row row, RowName owner, boolean mayBeEmpty) {
    try {
      return bound.formula().value(new Values(bound, row, owner));
    } catch (FormulaFailure e) {
      if (mayBeEmpty && e.cause() == Cause.EMPTY_CELL) {
        return null;
      }
      if (e.cause() != Cause.REPORTED) {
        report.problem("formula", row.place, () -> describe(e, bound, owner));
      }
      return BigDecimal.ONE;
    }
  }

  /** Says which values took a default, once all rows are read. */
  void noteDefaults(Predicate<FormulaUse> isWanted) {
    defaults.values().removeIf(taken -> !isWanted.test(taken.use));
    defaults.forEach(
        (subject, taken) ->
            report.note(
                header.place().source()
                    + ": "
                    + Diagnostics.count(taken.rows, "row")
                    + " took the default of "
                    + subject
                    + ": "
                    + taken.values()
                    + "."));
  }

  private String describe(FormulaFailure failure, BoundFormula bound, RowName owner) {
    List<Integer> columns =
        Arrays.stream(failure.columns()).mapToObj(bound.columns()::get).toList();
    return bound.use().flag
        + " "
        + failure.getMessage()
        + (columns.isEmpty()
            ? ""
            : " in the column"
                + (columns.size() > 1 ? "s " : " ")
                + columns.stream().map(header::quote).collect(Collectors.joining(", ")))
        + " of "
        + owner
        + (failure.cause() == Cause.EMPTY_CELL
            ? ". Fill it in, or give it a value, as in COALESCE("
                + header.reference(columns.get(0))
                + ", 0)."
            : ". Correct the row, or cover its case in the formula.");
  }

  private final class Values implements RowValues {
    private final BoundFormula bound;
    private final Row row;
    private final RowName owner;

    Values(BoundFormula bound, Row row, RowName owner) {
      this.bound = bound;
      this.row = row;
      this.owner = owner;
    }

    @Override
    public String text(int column) {
      return Cells.unescape(row.cell(bound.columns().get(column)));
    }

    @Override
    public void tookDefault(int column) {
      String subject =
          bound.use().flag + ", as no case fits their " + header.quote(bound.columns().get(column));
      defaults.computeIfAbsent(subject, first -> new Defaults(bound.use())).add(row, text(column));
    }

    @Override
    public BigDecimal number(int column) {
      BigDecimal value = numbers.amount(row, bound.columns().get(column), owner);
      if (value == null) {
        throw new FormulaFailure(Cause.REPORTED, "meets a cell that is no amount", column);
      }
      return value;
    }
  }
}
