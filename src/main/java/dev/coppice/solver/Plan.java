package dev.coppice.solver;

/** A pruning of a {@link Tree}, with its totals. */
public final class Plan {
  private final boolean[] chosen;
  private final Rate totals;
  private final int size;

  Plan(boolean[] chosen, Rate totals, int size) {
    this.chosen = chosen;
    this.totals = totals;
    this.size = size;
  }

  public boolean contains(int node) {
    return chosen[node];
  }

  /** Total profit over total cost, unreduced. */
  public Rate totals() {
    return totals;
  }

  public int size() {
    return size;
  }
}
