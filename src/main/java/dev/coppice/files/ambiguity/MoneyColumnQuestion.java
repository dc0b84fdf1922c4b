package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.List;

/**
 * A length was taken for the cost, or a count for the profit, while an unused column such as {@code
 * trench price} holds money. That may be the amount itself, or a rate.
 */
final class MoneyColumnQuestion implements Question {
  private final MappedTable table;
  private final Role role;
  private final int column;
  private final ColumnValues values;

  private MoneyColumnQuestion(MappedTable table, Role role, int column) {
    this.table = table;
    this.role = role;
    this.column = column;
    this.values = new ColumnValues(column);
  }

  /** Leaves out the columns that {@code rates} ask about already. */
  static List<Question> of(
      MappedTable table, Role role, List<ColumnTitle> titles, List<RateQuestion> rates) {
    if (!table.isInferred(role) || (table.kind().isLayer() && role == Role.COST)) {
      return List.of();
    }
    ColumnTitle used = titles.get(table.column(role));
    if (!(role == Role.COST ? used.isLength() : used.isCount())) {
      return List.of();
    }
    return table.unusedColumns().stream()
        .map(titles::get)
        .filter(
            title -> holdsMoney(title, role) && !title.hasWord("cent(er|re)|code|type|class|id"))
        .filter(title -> rates.stream().noneMatch(rate -> rate.concerns(title.column)))
        .<Question>map(title -> new MoneyColumnQuestion(table, role, title.column))
        .toList();
  }

  /** A rate of flow or of failure is no money, so that word alone does not count. */
  private static boolean holdsMoney(ColumnTitle title, Role role) {
    boolean isProfit = title.hasWord(RateQuestion.PROFIT_WORDS);
    return role == Role.PROFIT
        ? isProfit
        : !isProfit
            && (title.hasWord("(?!rate$)(" + RateQuestion.COST_WORDS + ")")
                || title.isIn(Dimension.MONEY));
  }

  @Override
  public void see(Row row) {
    values.see(row);
  }

  @Override
  public void finish(Diagnostics report) {
    Header header = table.header();
    int used = table.column(role);
    FormulaUse use = role == Role.COST ? FormulaUse.COST : FormulaUse.PROFIT;
    String message =
        header.quote(column)
            + " may be the "
            + role.word()
            + ", or a rate, beside "
            + header.quote(used)
            + ". Give "
            + role.with(header.address(column))
            + " if it is the whole "
            + role.word()
            + " of a row, "
            + use.with(header.reference(used) + " * " + values.orZero(header))
            + " if it is a rate, or "
            + role.with(header.address(used))
            + " to leave it out.";
    if (values.varies() || (values.hasAmounts() && values.hasBlanks())) {
      report.question(header.place(), message);
    } else if (values.hasAmounts()) {
      report.note(header.place() + ": took " + header.quote(used) + ", but " + message);
    }
  }
}
