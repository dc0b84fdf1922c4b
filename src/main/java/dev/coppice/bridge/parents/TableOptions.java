package dev.coppice.bridge.parents;

import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.Role;
import dev.coppice.files.formula.Formula;
import dev.coppice.json.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How rows become nodes. Amounts are in millionths.
 *
 * @param networkId the network of every row, or null if {@code networkColumn} names each row's own
 * @param columns the columns that the user named; the others go by their usual names
 * @param ignored columns whose usual names do not count
 * @param root the only id that may be a root, or null for any
 * @param decimalsAsText whether text in JSON without a schema is known not to be base64
 * @param noParent the value that a root has for its parent, beside null
 */
public record TableOptions(
    @Nullable String networkId,
    @Nullable String networkColumn,
    Map<Role, String> columns,
    List<String> ignored,
    @Nullable String root,
    @Nullable Long rootCost,
    @Nullable Long defaultCost,
    BigDecimal costScale,
    BigDecimal profitScale,
    boolean decimalsAsText,
    @Nullable String noParent,
    Map<FormulaUse, List<Formula>> formulas)
    implements FeedOptions {

  /** The options that 0.2.0 had. */
  public TableOptions(
      @Nullable String networkId,
      @Nullable String networkColumn,
      Map<Role, String> columns,
      List<String> ignored,
      @Nullable String root,
      @Nullable Long rootCost,
      @Nullable Long defaultCost,
      BigDecimal costScale,
      BigDecimal profitScale,
      boolean decimalsAsText) {
    this(
        networkId,
        networkColumn,
        columns,
        ignored,
        root,
        rootCost,
        defaultCost,
        costScale,
        profitScale,
        decimalsAsText,
        null,
        Map.of());
  }

  /**
   * Text that is equal for options that read rows alike. It names stored state, so keep it stable.
   */
  @Override
  public String fingerprint() {
    Map<String, @Nullable Object> given = new TreeMap<>();
    columns.forEach((role, name) -> given.put(role.flag(), name));
    given.put("--ignore-column", new TreeSet<>(ignored));
    given.put("--network", networkId);
    given.put("--network-column", networkColumn);
    given.put("--root", root);
    given.put("--root-cost", rootCost);
    given.put("--default-cost", defaultCost);
    given.put("--cost-scale", costScale.stripTrailingZeros().toString());
    given.put("--profit-scale", profitScale.stripTrailingZeros().toString());
    given.put("--decimals-as-text", decimalsAsText);
    given.put("--no-parent", noParent);
    formulas.forEach(
        (use, all) ->
            given.put(use.flag, all.isEmpty() ? null : all.stream().map(Formula::text).toList()));
    given.values().removeIf(Objects::isNull);
    return Json.line(given);
  }
}
