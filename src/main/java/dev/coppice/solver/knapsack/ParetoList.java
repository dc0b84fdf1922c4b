package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/** Partial plans by rising cost and rising profit, so that none is better than another in both. */
final class ParetoList {
  /** A place at which a plan decides otherwise than the crossing's rate, and the one before it. */
  static final class Departure {
    final int place;
    final @Nullable Departure before;

    Departure(int place, @Nullable Departure before) {
      this.place = place;
      this.before = before;
    }
  }

  static final ParetoList EMPTY = new ParetoList(0);

  final long[] profit;
  final long[] cost;
  final @Nullable Departure[] departures;
  int size;

  ParetoList(int capacity) {
    profit = new long[capacity];
    cost = new long[capacity];
    departures = new Departure[capacity];
  }

  void add(long profits, long costs, @Nullable Departure last) {
    profit[size] = profits;
    cost[size] = costs;
    departures[size++] = last;
  }

  /** The plans of both lists that none of the other beats. */
  ParetoList merge(ParetoList other) {
    if (size == 0 || other.size == 0) {
      return size == 0 ? other : this;
    }
    ParetoList merged = new ParetoList(size + other.size);
    long richest = Long.MIN_VALUE;
    for (int i = 0, j = 0; i < size || j < other.size; ) {
      boolean mine =
          j == other.size
              || (i < size
                  && (cost[i] < other.cost[j]
                      || (cost[i] == other.cost[j] && profit[i] >= other.profit[j])));
      ParetoList from = mine ? this : other;
      int at = mine ? i++ : j++;
      if (from.profit[at] > richest) {
        richest = from.profit[at];
        merged.add(richest, from.cost[at], from.departures[at]);
      }
    }
    return merged;
  }

  /**
   * Cuts the list into so many runs, and keeps of each the plan with the most surplus at a rate.
   */
  ParetoList thin(int width, Rate rate) {
    ParetoList kept = new ParetoList(width);
    for (int run = 1, at = 0; run <= width; run++) {
      int best = at;
      for (long stop = (long) size * run / width; at < stop; at++) {
        if (rate.surplusSign(profit[at] - profit[best], cost[at] - cost[best]) > 0) {
          best = at;
        }
      }
      kept.add(profit[best], cost[best], departures[best]);
    }
    return kept;
  }
}
