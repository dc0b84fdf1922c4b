package dev.coppice.solver;

/**
 * An allowance of work, counted in small steps, such as arcs looked at. It stands in for a time
 * limit, so that a result does not depend on the machine.
 */
public final class Work {
  /** Shared by an allowance and all its parts. */
  private final long[] spent;

  private final long limit;

  public Work(long allowance) {
    this(new long[1], allowance);
  }

  private Work(long[] spent, long limit) {
    this.spent = spent;
    this.limit = limit;
  }

  /** A smaller allowance, whose spending counts against this one too. */
  public Work part(long allowance) {
    return new Work(spent, spent[0] + Math.min(allowance, left()));
  }

  public long left() {
    return Math.max(0, limit - spent[0]);
  }

  public boolean isSpent() {
    return spent[0] >= limit;
  }

  public void spend(long steps) {
    spent[0] += steps;
  }
}
