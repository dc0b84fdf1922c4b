package dev.coppice.solver.knapsack;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * What the rate of a {@link Crossing} proves about all plans, in O(n).
 *
 * <p>No plan has more surplus, which is profit less the rate times cost, than the lower plan. That
 * bounds the score. A node's <em>penalty</em> is the least surplus that a plan gives up if it
 * decides the node the other way. A plan that is to reach some score has only so much surplus to
 * spare, so every node with a larger penalty is fixed.
 */
final class Relaxation {
  /** Penalties are sums of positive doubles. This is far above the rounding of any such sum. */
  private static final double MARGIN = 1 + 1e-6;

  final Rate rate;
  private final Limit limit;
  private final boolean[] lower;
  private final Rate lowerTotals;
  private final Grid profits;
  private final Grid costs;
  private final double[] penalty;

  Relaxation(ReducedTree tree, Crossing crossing, Limit limit) {
    this.limit = limit;
    rate = crossing.rate();
    lower = crossing.lower;
    lowerTotals = crossing.lowerTotals();
    profits = Grid.of(tree.profit);
    costs = Grid.of(tree.cost);
    penalty = branchSurplus(tree, rate);
    penalty[0] = Double.POSITIVE_INFINITY;
    for (int v = 1; v < penalty.length; v++) {
      int up = tree.parent[v];
      penalty[v] =
          lower[v]
              ? Math.min(penalty[v], penalty[up])
              : Math.max(0, -penalty[v]) + (lower[up] ? 0 : penalty[up]);
    }
  }

  /** The {@link Rate#scaledSurplus} of the best branch at each node. */
  static double[] branchSurplus(ReducedTree tree, Rate rate) {
    long[] profit = tree.profit.clone();
    long[] cost = tree.cost.clone();
    double[] surplus = new double[tree.size()];
    for (int v = tree.size() - 1; v > 0; v--) {
      surplus[v] = rate.scaledSurplus(profit[v], cost[v]);
      if (surplus[v] > 0) {
        profit[tree.parent[v]] += profit[v];
        cost[tree.parent[v]] += cost[v];
      }
    }
    return surplus;
  }

  /** No plan scores more. */
  long bound() {
    if (limit.isBudget()) {
      long money = costs.floor(limit.amount()) - lowerTotals.cost();
      return attainable(lowerTotals.profit() + scale(money, rate.profit(), 0, rate.cost()));
    }
    long missing = profits.ceiling(limit.amount()) - lowerTotals.profit();
    long extra = scale(missing, rate.cost(), rate.profit() - 1, rate.profit());
    return attainable(-lowerTotals.cost() - extra);
  }

  /** Rounds a bound down to a score that the amounts can add up to. */
  long attainable(long score) {
    return limit.isBudget() ? profits.floor(score) : -costs.ceiling(-score);
  }

  /** The least that a plan earns if it reaches a score. */
  long minProfit(long score) {
    return profits.ceiling(limit.minProfit(score));
  }

  /** The most that a plan costs if it reaches a score. */
  long maxCost(long score) {
    return costs.floor(limit.maxCost(score));
  }

  /** Pins that every plan obeys if it reaches a score, which must not be above the bound. */
  byte[] pinsFor(long score) {
    double spare =
        MARGIN
            * rate.scaledSurplus(
                lowerTotals.profit() - minProfit(score), lowerTotals.cost() - maxCost(score));
    byte[] pins = new byte[penalty.length];
    for (int v = 1; v < pins.length; v++) {
      if (penalty[v] > spare) {
        pins[v] = lower[v] ? Pins.REQUIRED : Pins.FORBIDDEN;
      }
    }
    return pins;
  }

  /** How far below the bound a score may lie and free only so many nodes that have a penalty. */
  long depthThatFrees(int nodes) {
    PriorityQueue<Double> least = new PriorityQueue<>(Comparator.reverseOrder());
    double largest = Double.POSITIVE_INFINITY;
    for (double value : penalty) {
      if (value > 0 && value < largest) {
        least.add(value);
        if (least.size() > nodes) {
          largest = least.remove();
        }
      }
    }
    return (long) (largest / (double) (limit.isBudget() ? rate.cost() : rate.profit()));
  }

  private static long scale(long amount, long times, long plus, long over) {
    return BigInteger.valueOf(amount)
        .multiply(BigInteger.valueOf(times))
        .add(BigInteger.valueOf(plus))
        .divide(BigInteger.valueOf(over))
        .longValueExact();
  }
}
