package dev.coppice.routing;

import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/**
 * How good a routed plan is. The figures are ratios or, with a hurdle, profit less the rate times
 * the cost, in whole units.
 *
 * @param optimal whether it is proved that no plan is better by more than {@link #PRECISION}
 * @param value the plan's figure
 * @param upperBound a figure that no plan on the graph can beat; the plan's own if that is optimal
 * @param hurdle the rate that was routed for, or null for the best ratio
 */
public record RouteQuality(
    boolean optimal, double value, double upperBound, @Nullable Rate hurdle) {
  /** As a share of the plan's size: its absolute profits, plus the rate times its cost. */
  public static final double PRECISION = 1e-9;

  /** The most by which the plan may fall short, as a share of the larger of the two figures. */
  public double gap() {
    return upperBound <= value
        ? 0
        : (upperBound - value) / Math.max(Math.abs(upperBound), Math.abs(value));
  }
}
