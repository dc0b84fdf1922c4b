package dev.coppice.solver.knapsack;

/**
 * The values that a total can take: a base, plus multiples of the greatest common divisor of the
 * amounts. If every home earns 1, a bound of 20.7 homes is a bound of 20.
 */
public record Grid(long base, long step) {
  /** For sums of the first amount and any of the others. */
  public static Grid of(long[] amounts) {
    return new Grid(amounts[0], 0).with(amounts, 1);
  }

  /** The grid of totals that may also hold these amounts, from an index on. */
  public Grid with(long[] amounts, int from) {
    long divisor = step;
    for (int i = from; i < amounts.length && divisor != 1; i++) {
      for (long rest = Math.abs(amounts[i]); rest != 0; ) {
        long smaller = divisor % rest;
        divisor = rest;
        rest = smaller;
      }
    }
    return new Grid(base, divisor);
  }

  /** No total is above the result and at most this value. */
  public long floor(long value) {
    long excess = step <= 1 ? 0 : remainder(value);
    return value < Long.MIN_VALUE + excess ? value : value - excess;
  }

  /** No total is below the result and at least this value. */
  public long ceiling(long value) {
    long missing = step <= 1 ? 0 : (step - remainder(value)) % step;
    return value > Long.MAX_VALUE - missing ? value : value + missing;
  }

  private long remainder(long value) {
    return Math.floorMod(Math.floorMod(value, step) - Math.floorMod(base, step), step);
  }
}
