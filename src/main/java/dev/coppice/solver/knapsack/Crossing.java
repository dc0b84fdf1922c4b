package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import java.util.Arrays;

/**
 * The two neighbouring plans of a tree's frontier that lie on either side of a limit. The nodes
 * between them are <em>critical</em>, and their rate is the slope of the frontier at the limit.
 *
 * <p>Each pass solves at the slope between two plans, and replaces one of them by the result. It
 * looks only at the nodes between the two, so all passes together usually take O(n).
 */
final class Crossing {
  /** Above the rate of any branch that has a cost. */
  static final Rate STEEPEST = new Rate(Long.MAX_VALUE, 1);

  static final Rate FLAT = new Rate(0, 1);

  /** The nodes of the plan before the limit. */
  final boolean[] lower;

  private final ReducedTree tree;
  private final long[] branchProfit;
  private final long[] branchCost;
  private final boolean[] kept;
  private final int[] between;
  private int count;
  private Rate lowerTotals;
  private Rate rate = FLAT;

  Crossing(ReducedTree tree, Limit limit, Work work) {
    this.tree = tree;
    int n = tree.size();
    lower = new boolean[n];
    lower[0] = true;
    lowerTotals = new Rate(tree.profit[0], tree.cost[0]);
    branchProfit = new long[n];
    branchCost = new long[n];
    kept = new boolean[n];
    count = n - 1;
    between = new int[count];
    Arrays.setAll(between, i -> i + 1);
    narrow(pass(STEEPEST, work), false);
    if (limit.isPassedBy(lowerTotals.profit(), lowerTotals.cost())) {
      count = 0;
    }
    Rate upper = lowerTotals;
    while (count > 0) {
      Rate found = pass(rate, work);
      if (found.cost() == lowerTotals.cost() && rate.profit() > 0) {
        return;
      }
      boolean passed = limit.isPassedBy(found.profit(), found.cost());
      narrow(found, passed);
      if (passed) {
        upper = found;
      } else if (rate.profit() == 0) {
        count = 0;
      }
      rate = new Rate(upper.profit() - lowerTotals.profit(), upper.cost() - lowerTotals.cost());
    }
  }

  /**
   * False if the whole frontier lies on one side, so that no plan is better than {@link #lower}.
   */
  boolean exists() {
    return count > 0;
  }

  Rate rate() {
    return rate;
  }

  Rate lowerTotals() {
    return lowerTotals;
  }

  /** Parents first. */
  int[] critical() {
    return Arrays.copyOf(between, count);
  }

  /** Marks the smallest best plan at a rate, and returns its totals. */
  private Rate pass(Rate at, Work work) {
    work.spend(count);
    for (int i = 0; i < count; i++) {
      branchProfit[between[i]] = tree.profit[between[i]];
      branchCost[between[i]] = tree.cost[between[i]];
    }
    long profit = lowerTotals.profit();
    long cost = lowerTotals.cost();
    for (int i = count - 1; i >= 0; i--) {
      int v = between[i];
      int up = tree.parent[v];
      kept[v] = at.surplusSign(branchProfit[v], branchCost[v]) > 0;
      if (kept[v] && lower[up]) {
        profit += branchProfit[v];
        cost += branchCost[v];
      } else if (kept[v]) {
        branchProfit[up] += branchProfit[v];
        branchCost[up] += branchCost[v];
      }
    }
    return new Rate(profit, cost);
  }

  /** Makes the plan of the last pass the upper one, or else the lower. */
  private void narrow(Rate found, boolean isUpper) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      int v = between[i];
      kept[v] &= lower[tree.parent[v]] || kept[tree.parent[v]];
      lower[v] = kept[v] && !isUpper;
      if (kept[v] == isUpper) {
        between[left++] = v;
      }
    }
    count = left;
    if (!isUpper) {
      lowerTotals = found;
    }
  }
}
