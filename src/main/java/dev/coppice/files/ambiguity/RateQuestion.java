package dev.coppice.files.ambiguity;

import dev.coppice.files.ambiguity.Unit.Dimension;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A price a metre, or a revenue a home, is not an amount. Either it was taken for one, or the
 * quantity was taken and the rate left out.
 */
final class RateQuestion implements Question {
  static final String COST_WORDS =
      ".*(costs?|price|preis|kosten)|capex|rate|tariff|prix|co[uû]t|prijs|precio|cost[eo]s?|co[uû]ts|invest(ment|ition|issement|ering)(s|en)?|inversi[oó]n";
  static final String PROFIT_WORDS =
      "revenues?|profit|income|arpu|margin|benefit|erlöse?|umsatz|gewinn|ertrag|einnahmen|recettes?|revenus?|bénéfice|ingresos?|beneficios?|ganancia|winst|opbrengst(en)?|omzet";

  private final MappedTable table;
  private final Role role;
  private final ColumnTitle rate;
  private final @Nullable ColumnTitle quantity;
  private final ColumnValues values;
  private final ColumnValues quantities;

  private RateQuestion(
      MappedTable table, Role role, ColumnTitle rate, @Nullable ColumnTitle quantity) {
    this.table = table;
    this.role = role;
    this.rate = rate;
    this.quantity = quantity;
    this.values = new ColumnValues(rate.column);
    this.quantities = new ColumnValues(quantity == null ? -1 : quantity.column);
  }

  /** A rate that is the same in every row gives way to its quantity, which is in proportion. */
  static List<RateQuestion> of(MappedTable table, Role role, List<ColumnTitle> titles) {
    if (!table.isInferred(role) || (table.kind().isLayer() && role == Role.COST)) {
      return List.of();
    }
    ColumnTitle used = titles.get(table.column(role));
    List<ColumnTitle> unused = table.unusedColumns().stream().map(titles::get).toList();
    ColumnTitle quantity =
        unused.stream().filter(title -> isQuantityOf(used, title, role)).findFirst().orElse(null);
    if (quantity != null || used.isSurelyRate()) {
      if (quantity != null && !varies(table, used.column)) {
        table.reassign(role, quantity.column);
      }
      return List.of(new RateQuestion(table, role, used, quantity));
    }
    return unused.stream()
        .filter(
            title ->
                title.hasWord(role == Role.COST ? COST_WORDS : PROFIT_WORDS)
                    || (title.isIn(Dimension.MONEY)
                        && !title.hasWord(role == Role.COST ? PROFIT_WORDS : COST_WORDS)))
        .filter(title -> isQuantityOf(title, used, role))
        .map(title -> new RateQuestion(table, role, title, used))
        .toList();
  }

  boolean concerns(int column) {
    return rate.column == column;
  }

  private static boolean isQuantityOf(ColumnTitle rate, ColumnTitle quantity, Role role) {
    Unit per = rate.perUnit();
    if (per != null) {
      return quantity.perUnit() == null
          && switch (per.dimension()) {
            case LENGTH -> quantity.isLength();
            case AREA -> quantity.hasWord(".*(area|fläche)");
            default ->
                quantity.isIn(per.dimension())
                    || (quantity.unit() == null && quantity.hasWord("demand|p?load"));
          };
    }
    if (role == Role.COST) {
      return quantity.isLength()
          && (rate.isPerLength()
              || rate.isIn(Dimension.LENGTH)
              || (rate.period().isEmpty()
                  && rate.words().size() <= 2
                  && rate.words().get(0).matches("price|preis|prix|rate|tariff")));
    }
    return rate.isPerLength() ? quantity.isLength() : rate.isPerItem() && quantity.isCount();
  }

  private static boolean varies(MappedTable table, int column) {
    ColumnValues values = new ColumnValues(column);
    table.preview(
        row -> {
          values.see(row);
          return !values.varies();
        });
    return values.varies();
  }

  @Override
  public void see(Row row) {
    values.see(row);
    quantities.see(row);
  }

  @Override
  public void finish(Diagnostics report) {
    Header header = table.header();
    FormulaUse use = role == Role.COST ? FormulaUse.COST : FormulaUse.PROFIT;
    String rateName = header.quote(rate.column);
    if (quantity == null) {
      if (values.varies()) {
        report.question(
            header.place(),
            rateName
                + " is a rate, and no column says of how much. Multiply it by the right column in "
                + use.flag
                + " or, if it is the whole "
                + role.word()
                + " of a row, give "
                + role.with(header.address(rate.column))
                + ".");
      }
      return;
    }
    String product =
        use.with(
            (role == Role.COST ? header.reference(quantity.column) : quantities.orZero(header))
                + conversion(quantity)
                + " * "
                + (role == Role.COST ? header.reference(rate.column) : values.orZero(header)));
    if (values.varies()) {
      report.question(
          header.place(),
          rateName
              + " looks like a rate, which makes a "
              + role.word()
              + " only when multiplied by "
              + header.quote(quantity.column)
              + ". Give "
              + product
              + " or, to take one column as it stands, "
              + role.with(header.address(quantity.column))
              + " or "
              + role.with(header.address(rate.column))
              + ".");
    } else if (values.hasAmounts()) {
      report.note(
          table.source()
              + ": "
              + rateName
              + " is the same in every row, so the "
              + role.word()
              + " is "
              + header.quote(table.column(role))
              + " alone. To multiply them, give "
              + product
              + ".");
    }
  }

  private String conversion(ColumnTitle quantity) {
    Unit from = quantity.unit() != null ? quantity.unit() : quantities.unit();
    Unit to = rate.perUnit() != null ? rate.perUnit() : rate.unit();
    return from != null && to != null && from.convertsTo(to) ? from.conversionTo(to) : "";
  }
}
