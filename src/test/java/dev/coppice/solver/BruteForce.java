package dev.coppice.solver;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Tries every pruning, in big integers. It shares nothing with the solvers. */
public final class BruteForce {
  /** A plan, as a bit for each node. */
  public record Pruning(int nodes, long profit, long cost) {}

  private BruteForce() {}

  public static List<Pruning> all(Sample tree) {
    List<Pruning> prunings = new ArrayList<>();
    for (int nodes = 1; nodes < 1 << tree.size(); nodes += 2) {
      boolean valid = true;
      long profit = 0;
      long cost = 0;
      for (int v = 0; v < tree.size(); v++) {
        boolean in = (nodes >> v & 1) == 1;
        valid &= tree.pins[v] != (in ? Pins.FORBIDDEN : Pins.REQUIRED);
        valid &= !in || v == 0 || (nodes >> tree.parent[v] & 1) == 1;
        profit += in ? tree.profit[v] : 0;
        cost += in ? tree.cost[v] : 0;
      }
      if (valid) {
        prunings.add(new Pruning(nodes, profit, cost));
      }
    }
    return prunings;
  }

  public static Pruning bestRatio(Sample tree) {
    return largestBest(tree, (a, b) -> times(a.profit, b.cost).compareTo(times(b.profit, a.cost)));
  }

  public static Pruning hurdle(Sample tree, Rate rate) {
    return largestBest(
        tree,
        Comparator.comparing(
            p -> times(p.profit, rate.cost()).subtract(times(p.cost, rate.profit()))));
  }

  private static Pruning largestBest(Sample tree, Comparator<Pruning> order) {
    return all(tree).stream()
        .max(order.thenComparingInt(p -> Integer.bitCount(p.nodes)))
        .orElseThrow();
  }

  private static BigInteger times(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }
}
