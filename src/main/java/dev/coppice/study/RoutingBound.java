package dev.coppice.study;

import dev.coppice.network.Internal;

/**
 * How good a routed plan is among all plans on the graph. The figures are ratios or, with a hurdle,
 * profit less the rate times the cost.
 *
 * @param optimal whether the bound proves that no plan is better by a millionth of profit. For a
 *     ratio, a millionth of cost counts too, and agreement to 13 digits is enough.
 * @param upperBound a figure that no plan can beat
 * @param value the plan's own figure
 * @param gap their difference, as a share of the larger; zero if the plan is optimal
 */
public record RoutingBound(boolean optimal, double upperBound, double value, double gap) {
  /** Later releases may add fields. */
  @Internal
  public RoutingBound {}
}
