package dev.coppice.study;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How good a plan with sizes or a capacity is: among all plans of its tree or, if it was routed, of
 * the graph. The figures are ratios or, with a hurdle, profit less the rate times the cost.
 *
 * @param optimal whether it is proved that no plan is better
 * @param upperBound a figure that no plan can beat
 * @param value the plan's own figure
 * @param gap their difference, as a share of the larger
 * @param npvUpperBound a net present value that no plan can beat, if that was maximised
 */
public record SizingBound(
    boolean optimal, double upperBound, double value, double gap, @Nullable Double npvUpperBound) {
  /** Later releases may add fields. */
  @Internal
  public SizingBound {}
}
