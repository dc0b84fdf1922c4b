package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;

/** The plan that a search chose for a {@link Limit}, and a bound on all others. */
public final class Selection {
  private final boolean[] chosen;
  private final Rate totals;
  private final long bound;

  Selection(boolean[] chosen, Rate totals, long bound) {
    this.chosen = chosen;
    this.totals = totals;
    this.bound = bound;
  }

  public boolean contains(int node) {
    return chosen[node];
  }

  public Rate totals() {
    return totals;
  }

  /**
   * No plan has a higher {@linkplain Limit#score score}. The plan is optimal if this is its own.
   */
  public long bound() {
    return bound;
  }

  Selection withBound(long other) {
    return new Selection(chosen, totals, other);
  }
}
