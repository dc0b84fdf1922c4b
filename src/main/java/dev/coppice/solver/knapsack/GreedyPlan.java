package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;

/** A first plan for a limit, in O(n): the lower plan of a {@link Crossing}, topped up. */
final class GreedyPlan {
  private final ReducedTree tree;
  private final Limit limit;
  private final boolean[] chosen;
  private long profit;
  private long cost;

  private GreedyPlan(ReducedTree tree, Crossing crossing, Limit limit) {
    this.tree = tree;
    this.limit = limit;
    chosen = crossing.lower.clone();
    Rate totals = crossing.lowerTotals();
    profit = totals.profit();
    cost = totals.cost();
  }

  static boolean[] of(ReducedTree tree, Crossing crossing, Limit limit) {
    GreedyPlan plan = new GreedyPlan(tree, crossing, limit);
    int[] critical = crossing.critical();
    for (int v : critical) {
      plan.offer(v);
    }
    plan.dropLosses(critical);
    for (int v = 1; v < tree.size(); v++) {
      if (tree.profit[v] > 0) {
        plan.offer(v);
      }
    }
    return plan.chosen;
  }

  private void offer(int v) {
    boolean wanted =
        limit.isBudget() ? tree.cost[v] <= limit.amount() - cost : profit < limit.amount();
    if (wanted && !chosen[v] && chosen[tree.parent[v]]) {
      chosen[v] = true;
      profit += tree.profit[v];
      cost += tree.cost[v];
    }
  }

  /** Takes out the branches that were begun but earn nothing. */
  private void dropLosses(int[] added) {
    long[] gain = new long[tree.size()];
    for (int i = added.length - 1; i >= 0; i--) {
      int v = added[i];
      gain[v] += tree.profit[v];
      gain[tree.parent[v]] += chosen[v] ? Math.max(0, gain[v]) : 0;
    }
    for (int v : added) {
      if (chosen[v] && (gain[v] <= 0 || !chosen[tree.parent[v]])) {
        chosen[v] = false;
        profit -= tree.profit[v];
        cost -= tree.cost[v];
      }
    }
  }
}
