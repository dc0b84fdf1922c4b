package dev.coppice.planning;

import dev.coppice.network.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan for a budget: the one that earns most, or the last one on the frontier that fits.
 *
 * @param budget the most that it may cost
 * @param profit the plan's total
 * @param cost the plan's total, with the set-up cost
 * @param ratio profit over cost
 * @param upperBound no plan within the budget earns more
 * @param optimal whether the plan's profit meets that bound; if not, a better plan may exist
 * @param planSize the number of nodes in the plan
 * @param networkSize the number of nodes in the tree
 * @param nodes the ids in the plan, sorted
 */
public record BudgetPlan(
    String budget,
    String profit,
    String cost,
    @Nullable Double ratio,
    String upperBound,
    boolean optimal,
    int planSize,
    int networkSize,
    List<String> nodes) {
  /** Later releases may add fields. */
  @Internal
  public BudgetPlan {}
}
