package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import java.util.Arrays;

/**
 * A tree in preorder, with the best way to finish a plan from each place at each of some rates.
 * Taking the node at place i leads to place i + 1, and skipping it leads past its branch.
 *
 * <p>A completion is both a real plan and a bound: whatever else is added from that place has no
 * more surplus at that rate. The rates rise from zero to infinity, and lie closest around the
 * crossing's.
 */
final class Completions {
  private static final int MAX_RATES_A_SIDE = 24;

  /** Places times rates. Each takes 16 bytes. */
  private static final int MAX_ENTRIES = 1 << 21;

  final Rate[] rates;

  /** The index of the crossing's rate. */
  final int centre;

  /** The node at each place. The root is at place 0. */
  final int[] node;

  /** The place after each place's branch. */
  final int[] end;

  /** By place times the number of rates, plus the rate's index. */
  final long[] profit;

  final long[] cost;

  Completions(ReducedTree tree, Rate rate, Work work) {
    int n = tree.size();
    rates = ratesAround(rate, Math.max(0, Math.min(MAX_RATES_A_SIDE, MAX_ENTRIES / n / 2 - 1)));
    centre = rates.length / 2;
    node = new int[n];
    end = new int[n];
    arrange(tree, rate);
    int width = rates.length;
    work.spend((long) n * (width / 2 + 8));
    profit = new long[(n + 1) * width];
    cost = new long[profit.length];
    for (int place = n - 1; place > 0; place--) {
      for (int r = 0; r < width; r++) {
        int skip = end[place] * width + r;
        long profits = tree.profit[node[place]] + profit[(place + 1) * width + r];
        long costs = tree.cost[node[place]] + cost[(place + 1) * width + r];
        boolean take = rates[r].surplusSign(profits - profit[skip], costs - cost[skip]) > 0;
        profit[place * width + r] = take ? profits : profit[skip];
        cost[place * width + r] = take ? costs : cost[skip];
      }
    }
  }

  /** Whether the completion at a rate takes the node at its first place. */
  boolean takes(int place, int rate) {
    int here = place * rates.length + rate;
    int skip = end[place] * rates.length + rate;
    return profit[here] != profit[skip] || cost[here] != cost[skip];
  }

  private static Rate[] ratesAround(Rate rate, int aSide) {
    Rate[] rates = new Rate[2 * aSide + 3];
    rates[0] = Crossing.FLAT;
    rates[aSide + 1] = rate;
    rates[rates.length - 1] = Crossing.STEEPEST;
    double middle = (double) rate.profit() / (double) rate.cost();
    for (int i = 0; i < aSide; i++) {
      double factor = 1 + Math.scalb(8.0, -i * MAX_RATES_A_SIDE / aSide);
      rates[1 + i] = Rate.near(middle / factor);
      rates[rates.length - 2 - i] = Rate.near(middle * factor);
    }
    return rates;
  }

  /**
   * Of siblings, the branch with the closest call comes first. What is left to decide then gets
   * ever clearer, and the bounds ever tighter.
   */
  private void arrange(ReducedTree tree, Rate rate) {
    int n = tree.size();
    double[] closest = Relaxation.branchSurplus(tree, rate);
    Arrays.setAll(closest, v -> Math.abs(closest[v]));
    int[] size = new int[n];
    long[] keys = new long[n - 1];
    for (int v = n - 1; v > 0; v--) {
      int up = tree.parent[v];
      size[up] += ++size[v];
      closest[up] = Math.min(closest[up], closest[v]);
      keys[v - 1] = ((long) Float.floatToIntBits((float) closest[v]) << Integer.SIZE) | v;
    }
    Arrays.sort(keys);
    int[] offset = new int[n];
    int[] used = new int[n];
    for (long key : keys) {
      int v = (int) key;
      offset[v] = 1 + used[tree.parent[v]];
      used[tree.parent[v]] += size[v];
    }
    end[0] = n;
    for (int v = 1; v < n; v++) {
      offset[v] += offset[tree.parent[v]];
      node[offset[v]] = v;
      end[offset[v]] = offset[v] + size[v];
    }
  }
}
