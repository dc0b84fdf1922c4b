package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about columns and rows. Whatever is null or empty is inferred.
 *
 * @param columns for each role, the headers that play it; a table uses the first that it has
 * @param ignored headers that play no role and raise no question
 * @param defaultCost for rows that have no cost; it is not scaled
 * @param loads what keeps the rows for loads and sizes, during a reading
 */
public record RowOptions(
    Map<Role, List<String>> columns,
    List<String> ignored,
    Map<FormulaUse, List<Formula>> formulas,
    BigDecimal costScale,
    BigDecimal profitScale,
    @Nullable BigDecimal defaultCost,
    @Nullable LoadFormulas loads) {

  public RowOptions(
      Map<Role, List<String>> columns,
      List<String> ignored,
      Map<FormulaUse, List<Formula>> formulas,
      BigDecimal costScale,
      BigDecimal profitScale,
      @Nullable BigDecimal defaultCost) {
    this(columns, ignored, formulas, costScale, profitScale, defaultCost, null);
  }

  public RowOptions with(
      Map<FormulaUse, List<Formula>> otherFormulas, @Nullable LoadFormulas otherLoads) {
    return new RowOptions(
        columns, ignored, otherFormulas, costScale, profitScale, defaultCost, otherLoads);
  }

  public List<String> headersFor(Role role) {
    return columns.getOrDefault(role, List.of());
  }

  public List<Formula> formulasFor(FormulaUse use) {
    return formulas.getOrDefault(use, List.of());
  }
}
