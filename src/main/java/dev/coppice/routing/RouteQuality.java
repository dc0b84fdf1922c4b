package dev.coppice.routing;

import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/**
 * How good a routed plan is. The figures are ratios or, with a hurdle, profit less the rate times
 * the cost, in whole units.
 *
 * @param optimal whether the bound shows that no plan is better, as {@link Precision} defines it
 * @param value the plan's figure
 * @param upperBound a figure that no plan on the graph can beat
 * @param hurdle the rate that was routed for, or null for the best ratio
 */
public record RouteQuality(
    boolean optimal, double value, double upperBound, @Nullable Rate hurdle) {
  /** The most by which the plan may fall short, as a share of the larger of the two figures. */
  public double gap() {
    return optimal || upperBound <= value
        ? 0
        : (upperBound - value) / Math.max(Math.abs(upperBound), Math.abs(value));
  }
}
