package dev.coppice.solver;

/**
 * A rooted tree in flat arrays, for the static algorithms. Node 0 is the root and every parent
 * comes before its children, so one backward loop visits children first, at any depth.
 *
 * <p>The total absolute profit and the total cost must each be at most 9e18, so that no sum
 * overflows. The arrays are not copied.
 */
public final class Tree {
  final int[] parent;
  final long[] profit;
  final long[] cost;

  /** The ratio of the whole tree, which is a lower bound on the best. */
  final Rate overall;

  public Tree(int[] parent, long[] profit, long[] cost) {
    if (parent.length == 0 || cost[0] <= 0) {
      throw new IllegalArgumentException("a tree needs a root with a cost above zero");
    }
    long totalProfit = profit[0];
    long totalCost = cost[0];
    for (int v = 1; v < parent.length; v++) {
      if (parent[v] < 0 || parent[v] >= v || cost[v] < 0) {
        throw new IllegalArgumentException(
            "node " + v + " precedes its parent or costs below zero");
      }
      totalProfit += profit[v];
      totalCost += cost[v];
    }
    this.parent = parent;
    this.profit = profit;
    this.cost = cost;
    this.overall = new Rate(totalProfit, totalCost);
  }

  public int size() {
    return parent.length;
  }

  public int parent(int node) {
    return parent[node];
  }

  public long profit(int node) {
    return profit[node];
  }

  public long cost(int node) {
    return cost[node];
  }

  /**
   * A tree whose optimal plans are this one's under {@code pins}, so that no algorithm needs to
   * know of pins. A required node hands its amounts to the root, and being free it is always kept.
   * A forbidden one becomes a pure loss, and never is.
   */
  public Tree pinned(byte[] pins) {
    byte[] bound = Pins.spread(parent, pins);
    long[] profits = profit.clone();
    long[] costs = cost.clone();
    for (int v = 1; v < bound.length; v++) {
      if (bound[v] == Pins.REQUIRED) {
        profits[0] += profits[v];
        costs[0] += costs[v];
      }
      if (bound[v] != Pins.NONE) {
        profits[v] = bound[v] == Pins.REQUIRED ? 0 : -1;
        costs[v] = 0;
      }
    }
    return new Tree(parent, profits, costs);
  }
}
