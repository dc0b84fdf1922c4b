package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;
import static dev.coppice.sizing.SizedGraph.UNLIMITED;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;

/**
 * A tree without its limits on load, whose customers pay a price for their load instead (a
 * Lagrangian relaxation). Its best surplus, plus the {@link #refund}, bounds that of the real tree.
 *
 * <p>Where a plant or the largest size holds only a part of a large town, the real tree's lists are
 * thinned at every junction, and the losses add up to a loose bound. Without limits most entries
 * can be dropped at no loss.
 */
final class PricedLimits {
  private static final int BISECTIONS = 14;

  private final SizedGraph graph;

  /** For each node, the bottleneck at or above it, as an index into the limits; or {@code NONE}. */
  private final int[] bottleneck;

  private final double[] limits;
  private final double[] prices;

  /** A bottleneck is a topmost plant or link that could be overloaded. */
  PricedLimits(SizedGraph graph, Flows flows, RootedTree tree) {
    this.graph = graph;
    int customers = graph.customers.cardinality();
    long[] limit = new long[graph.nodes()];
    long[] mostBeyond = graph.nodeLoad.clone();
    long[] loadBeyond = graph.nodeLoad.clone();
    for (int at = tree.order.length - 1; at >= 0; at--) {
      int v = tree.order[at];
      boolean isSized = tree.link[v] != NONE && !graph.unsized.get(tree.link[v]);
      long largest = isSized ? graph.capacities[graph.sizes() - 1] : UNLIMITED;
      limit[v] = flows.mostLoad(Math.min(graph.supply[v], largest), customers);
      if (at > 0) {
        mostBeyond[tree.parent[v]] += Math.min(mostBeyond[v], limit[v]);
        loadBeyond[tree.parent[v]] += loadBeyond[v];
      }
    }
    bottleneck = new int[graph.nodes()];
    Arrays.fill(bottleneck, NONE);
    IntList found = new IntList();
    for (int v : tree.order) {
      bottleneck[v] = v == graph.root ? NONE : bottleneck[tree.parent[v]];
      if (bottleneck[v] == NONE && loadBeyond[v] > limit[v] && mostBeyond[v] >= limit[v]) {
        bottleneck[v] = found.size();
        found.add(v);
      }
    }
    limits = Arrays.stream(found.toArray()).mapToDouble(v -> (double) limit[v]).toArray();
    prices = new double[limits.length];
  }

  boolean hasBottlenecks() {
    return limits.length > 0;
  }

  /**
   * Finds the prices at which the customers just fill each bottleneck. Any prices give a true
   * bound.
   *
   * @param sketch gives the nodes of a good plan of a relaxed graph
   */
  SizedGraph relax(Rate rate, Function<SizedGraph, BitSet> sketch) {
    double[] low = new double[prices.length];
    double[] high = new double[prices.length];
    for (int v = 0; v < graph.nodes(); v++) {
      if (bottleneck[v] != NONE && graph.nodeLoad[v] > 0) {
        double surplus =
            (double) graph.nodeProfit[v] - SizedPlan.asDouble(rate) * (double) graph.nodeCost[v];
        high[bottleneck[v]] = Math.max(high[bottleneck[v]], surplus / (double) graph.nodeLoad[v]);
      }
    }
    for (int step = 0; step < BISECTIONS; step++) {
      Arrays.setAll(prices, i -> (low[i] + high[i]) / 2);
      double[] loads = new double[prices.length];
      sketch.apply(relaxed()).stream()
          .filter(v -> bottleneck[v] != NONE)
          .forEach(v -> loads[bottleneck[v]] += (double) graph.nodeLoad[v]);
      for (int i = 0; i < prices.length; i++) {
        (loads[i] > limits[i] ? low : high)[i] = prices[i];
      }
    }
    return relaxed();
  }

  /** What the whole of each limit would pay at its price, in millionths. */
  double refund() {
    double sum = 0;
    for (int i = 0; i < prices.length; i++) {
      sum += prices[i] * limits[i];
    }
    return sum * (1 + 1e-9);
  }

  /** A customer pays no more than its profit, which only loosens the bound. */
  private SizedGraph relaxed() {
    long[] profits = graph.nodeProfit.clone();
    for (int v = 0; v < profits.length; v++) {
      if (bottleneck[v] != NONE) {
        profits[v] -=
            Math.min(
                Math.max(0, profits[v]),
                (long) (prices[bottleneck[v]] * (double) graph.nodeLoad[v]));
      }
    }
    return graph.withoutLimits(profits);
  }
}
