package dev.coppice.solver;

import java.math.BigInteger;

/**
 * Bisection for the best ratio (Klau et al., ESA 2003; listing 3 of Carlson and Eppstein), in O(n)
 * for each bit of the answer. Ties go to the largest plan.
 *
 * <p>The listing waits for a midpoint to hit the optimum, which in exact arithmetic may be never.
 * Here the lower bound is always the ratio of a real plan, and the search ends when none beats it.
 */
final class Bisection {
  private Bisection() {}

  static Plan solve(Tree tree) {
    long gains = 0;
    for (long profit : tree.profit) {
      gains += Math.max(0, profit);
    }
    Decision decision = new Decision(tree);
    Rate low = tree.overall;
    Rate high = new Rate(gains, tree.cost[0]);
    while (decision.greaterThan(low)) {
      low = decision.found();
      Rate middle = middle(low, high);
      if (middle.compareTo(low) > 0 && middle.compareTo(high) < 0) {
        if (decision.atLeast(middle)) {
          low = decision.found();
        } else {
          high = middle;
        }
      }
    }
    decision.atLeast(low);
    return decision.plan();
  }

  /** The midpoint, cut down to fit in longs. Any cutoff is correct, so that costs no exactness. */
  private static Rate middle(Rate a, Rate b) {
    BigInteger numerator = product(a.profit(), b.cost()).add(product(b.profit(), a.cost()));
    BigInteger denominator = product(a.cost(), b.cost()).shiftLeft(1);
    int excess = Math.max(0, Math.max(numerator.bitLength(), denominator.bitLength()) - 62);
    return new Rate(
        numerator.shiftRight(excess).longValueExact(),
        Math.max(1, denominator.shiftRight(excess).longValueExact()));
  }

  private static BigInteger product(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }
}
