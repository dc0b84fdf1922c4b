package dev.coppice.solver;

/**
 * Selection among ratios in worst-case linear time, by the median of medians (Blum, Floyd, Pratt,
 * Rivest and Tarjan, 1973). It reorders a list of nodes, whose costs must be above zero.
 */
final class Median {
  private static final int GROUP = 5;
  private static final int SAMPLE = 63;

  private final long[] profit;
  private final long[] cost;
  private long comparisons;

  Median(long[] profit, long[] cost) {
    this.profit = profit;
    this.cost = cost;
  }

  long comparisons() {
    return comparisons;
  }

  /**
   * A node with at least a third of the first {@code count} on either side, ties counting for both.
   * A sample's median nearly always passes that check, at a tenth of the price of the true median,
   * which is taken when it does not.
   */
  int nearMedian(int[] nodes, int count) {
    if (count > 4 * SAMPLE) {
      int[] sample = new int[SAMPLE];
      for (int i = 0; i < SAMPLE; i++) {
        sample[i] = nodes[i * (count / SAMPLE)];
      }
      int guess = select(sample, 0, SAMPLE, SAMPLE / 2);
      int less = 0;
      int more = 0;
      for (int i = 0; i < count; i++) {
        int order = compare(nodes[i], guess);
        less += order >>> 31;
        more += -order >>> 31;
      }
      if (Math.max(less, more) <= count - count / 3) {
        return guess;
      }
    }
    return select(nodes, 0, count, count / 2);
  }

  /** The node that sorting {@code [from, to)} would put at {@code rank}. Recurses O(log n) deep. */
  int select(int[] nodes, int from, int to, int rank) {
    while (to - from > GROUP) {
      int medians = from;
      for (int start = from; start + GROUP <= to; start += GROUP) {
        sort(nodes, start, start + GROUP);
        swap(nodes, medians++, start + GROUP / 2);
      }
      int pivot = select(nodes, from, medians, (from + medians) >>> 1);
      int less = from;
      int more = to;
      for (int i = from; i < more; ) {
        int order = compare(nodes[i], pivot);
        if (order < 0) {
          swap(nodes, less++, i++);
        } else if (order > 0) {
          swap(nodes, --more, i);
        } else {
          i++;
        }
      }
      if (rank < less) {
        to = less;
      } else if (rank >= more) {
        from = more;
      } else {
        return pivot;
      }
    }
    sort(nodes, from, to);
    return nodes[rank];
  }

  private void sort(int[] nodes, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      for (int j = i; j > from && compare(nodes[j - 1], nodes[j]) > 0; j--) {
        swap(nodes, j - 1, j);
      }
    }
  }

  private int compare(int a, int b) {
    comparisons++;
    return Rate.compareProducts(profit[a], cost[b], profit[b], cost[a]);
  }

  private static void swap(int[] nodes, int i, int j) {
    int held = nodes[i];
    nodes[i] = nodes[j];
    nodes[j] = held;
  }
}
