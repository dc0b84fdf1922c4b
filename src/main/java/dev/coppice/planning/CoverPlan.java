package dev.coppice.planning;

import dev.coppice.network.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest plan that earns at least a target.
 *
 * @param target the least that it must earn; a share is given as the amount that it comes to
 * @param profit the plan's total
 * @param cost the plan's total, with the set-up cost
 * @param ratio profit over cost
 * @param lowerBound no plan that reaches the target costs less
 * @param optimal whether the plan's cost meets that bound; if not, a cheaper plan may exist
 * @param planSize the number of nodes in the plan
 * @param networkSize the number of nodes in the tree
 * @param nodes the ids in the plan, sorted
 */
public record CoverPlan(
    String target,
    String profit,
    String cost,
    @Nullable Double ratio,
    String lowerBound,
    boolean optimal,
    int planSize,
    int networkSize,
    List<String> nodes) {
  /** Later releases may add fields. */
  @Internal
  public CoverPlan {}
}
