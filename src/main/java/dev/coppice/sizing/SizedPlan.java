package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;

import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A tree, the nodes of it that are built, and the size of each of their links. It never changes.
 */
public final class SizedPlan {
  final RootedTree tree;
  private final BitSet nodes;
  private final long[] loads;
  private final int[] sizes;
  private final Rate totals;

  /** Gives each link the size that is best at a rate, and of equally good ones the smallest. */
  SizedPlan(SizedGraph graph, Flows flows, RootedTree tree, BitSet nodes, Rate rate) {
    this.tree = tree;
    this.nodes = nodes;
    loads = new long[graph.nodes()];
    sizes = new int[graph.nodes()];
    Arrays.fill(sizes, NONE);
    long[] flow = new long[graph.nodes()];
    long profit = 0;
    long cost = 0;
    for (int at = tree.order.length - 1; at >= 0; at--) {
      int v = tree.order[at];
      int link = tree.link[v];
      if (!nodes.get(v)) {
        continue;
      }
      flow[v] += flows.of(v);
      loads[v] = flows.designLoad(flow[v]);
      profit += graph.nodeProfit[v];
      cost += graph.nodeCost[v];
      if (link != NONE) {
        flow[tree.parent[v]] += flow[v];
        if (!graph.unsized.get(link)) {
          sizes[v] = bestSize(graph, link, flows.smallestSize(flow[v]), rate);
        }
        profit += graph.profit(link, Math.max(0, sizes[v]));
        cost += graph.cost(link, Math.max(0, sizes[v]));
      }
    }
    totals = new Rate(profit, cost);
  }

  public boolean contains(int node) {
    return nodes.get(node);
  }

  /** The link by which a node hangs, built or not; -1 for the root and for nodes out of reach. */
  public int link(int node) {
    return tree.link[node];
  }

  /** The size of a node's link, or -1 if it is not built or has no size. */
  public int size(int node) {
    return sizes[node];
  }

  /** The load that a node's link, or a plant, must hold. */
  public long load(int node) {
    return loads[node];
  }

  /** The exact profit, net of running costs, and the exact cost. */
  public Rate totals() {
    return totals;
  }

  /** The ratio, or with a hurdle the profit less the rate times the cost, in millionths. */
  double value(@Nullable Rate hurdle) {
    return hurdle == null
        ? asDouble(totals)
        : (double) totals.profit() - asDouble(hurdle) * (double) totals.cost();
  }

  /** The better of two plans; of two equal ones the larger, and then this. */
  SizedPlan or(SizedPlan other, @Nullable Rate hurdle) {
    int order =
        hurdle == null
            ? other.totals.compareTo(totals)
            : hurdle.surplusSign(
                other.totals.profit() - totals.profit(), other.totals.cost() - totals.cost());
    return order > 0 || (order == 0 && other.nodes.cardinality() > nodes.cardinality())
        ? other
        : this;
  }

  static double asDouble(Rate rate) {
    return (double) rate.profit() / (double) rate.cost();
  }

  private static int bestSize(SizedGraph graph, int link, int smallest, Rate rate) {
    int best = smallest;
    for (int size = smallest + 1; size < graph.sizes(); size++) {
      long profit = graph.profit(link, size) - graph.profit(link, best);
      long cost = graph.cost(link, size) - graph.cost(link, best);
      int sign = rate.surplusSign(profit, cost);
      if (sign > 0 || (sign == 0 && cost < 0)) {
        best = size;
      }
    }
    return best;
  }
}
