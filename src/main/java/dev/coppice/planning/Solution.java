package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.Objective;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An optimal plan, under the field names of a recommendation.
 *
 * @param objective what it maximises
 * @param profit the plan's total
 * @param cost the plan's total, with the set-up cost
 * @param ratio profit over cost; null for an empty network
 * @param planSize the number of nodes in the plan
 * @param networkSize the number of nodes in the tree
 * @param nodes the ids in the plan, sorted
 */
public record Solution(
    Objective objective,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    int networkSize,
    List<String> nodes) {
  /** Later releases may add fields. */
  @Internal
  public Solution {}
}
