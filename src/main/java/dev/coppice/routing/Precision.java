package dev.coppice.routing;

import dev.coppice.solver.Rate;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Says what a bound shows about a plan. Bounds come from rounded weights, so they seldom equal a
 * plan's value. Both are in the terms of {@link TreePlan#value}.
 *
 * <p>A bound is a proof if the amounts cannot add up to any value between it and the plan's, or if
 * the two differ by less than a millionth of profit. For a ratio, they must also differ by less
 * than a millionth of cost, or else agree to 13 digits.
 */
final class Precision {
  /** As a share of a plan's size: its absolute profits, plus the rate times its cost. */
  static final double NEAR = 1e-9;

  private static final double RATIO_DIGITS = 1e-13;

  private final @Nullable Rate hurdle;
  private final BigInteger profitStep;
  private final BigInteger costStep;
  private final long totalCost;

  Precision(Mesh mesh, @Nullable Rate hurdle) {
    this.hurdle = hurdle;
    BigInteger profits = BigInteger.valueOf(mesh.profitGrid().step());
    BigInteger costs = BigInteger.valueOf(mesh.costGrid().step());
    // The root's amounts cancel out of a difference of surpluses, but not out of one of ratios.
    profitStep = hurdle == null ? profits.gcd(BigInteger.valueOf(mesh.nodeProfit[0])) : profits;
    costStep = hurdle == null ? costs.gcd(BigInteger.valueOf(mesh.nodeCost[0])) : costs;
    totalCost = mesh.totalCost();
  }

  boolean isNear(double bound, TreePlan plan) {
    return bound - plan.value() <= NEAR * scale(plan);
  }

  boolean isProof(double bound, TreePlan plan) {
    return leavesNoRoom(bound, plan) || excess(bound, plan) <= tolerance(plan);
  }

  /** Whether the plan's own value is a bound, since a better plan would have to pass this one. */
  boolean leavesNoRoom(double bound, TreePlan plan) {
    return excess(bound, plan) < leastGain(plan);
  }

  /** How far above a plan's value a proof may lie. */
  double tolerance(TreePlan plan) {
    double millionth = 1 / profitPerValue(plan);
    // At a low ratio, a millionth of profit is worth many millionths of cost.
    double close =
        hurdle == null
            ? Math.max(millionth * Math.min(1, Math.abs(plan.value())), RATIO_DIGITS * scale(plan))
            : millionth;
    return Math.min(NEAR * scale(plan), Math.max(close, leastGain(plan) / 2));
  }

  /** A plan's size, in the terms of its value. */
  double scale(TreePlan plan) {
    return plan.magnitude() / profitPerValue(plan);
  }

  /** The profit that would raise a plan's value by one. */
  double profitPerValue(TreePlan plan) {
    return hurdle == null ? (double) plan.totals.cost() : 1;
  }

  /** With an allowance for the rounding of the value, which is exact if it is zero. */
  private static double excess(double bound, TreePlan plan) {
    return bound - plan.value() + 0x1p-51 * Math.abs(plan.value());
  }

  /** A better plan is better by at least this. */
  private double leastGain(TreePlan plan) {
    double gain =
        hurdle == null
            ? profitStep.multiply(costStep).doubleValue()
                / (double) plan.totals.cost()
                / (double) totalCost
            : profitStep
                    .multiply(BigInteger.valueOf(hurdle.cost()))
                    .gcd(costStep.multiply(BigInteger.valueOf(hurdle.profit())))
                    .doubleValue()
                / (double) hurdle.cost();
    // With no step at all, every plan has the same value.
    return gain == 0 ? Double.POSITIVE_INFINITY : gain * (1 - NEAR);
  }
}
