package dev.coppice.solver;

/**
 * An exact fraction, profit per unit of cost. It is not reduced, so compare with {@link
 * #compareTo}. A cost of zero makes it {@link #ALWAYS} or {@link #NEVER}.
 */
public record Rate(long profit, long cost) implements Comparable<Rate> {
  /** Above every finite rate. */
  public static final Rate ALWAYS = new Rate(1, 0);

  /** Below every finite rate. */
  public static final Rate NEVER = new Rate(-1, 0);

  public boolean isFinite() {
    return cost != 0;
  }

  /** The sign of {@code profit - this * cost}: whether those totals clear this rate. */
  public int surplusSign(long profit, long cost) {
    return compareProducts(profit, this.cost, this.profit, cost);
  }

  /**
   * {@code profit - this * cost}, times this rate's own cost. The sign is exact and the size is
   * right to 15 digits, however nearly the two terms cancel.
   */
  public double scaledSurplus(long profit, long cost) {
    long left = profit * this.cost;
    long right = this.profit * cost;
    long low = left - right;
    long high =
        Math.multiplyHigh(profit, this.cost)
            - Math.multiplyHigh(this.profit, cost)
            - (Long.compareUnsigned(left, right) < 0 ? 1 : 0);
    return (double) (high + (low >>> 63)) * 0x1p64 + (double) low;
  }

  /** A fraction close to a number that is not negative. */
  public static Rate near(double rate) {
    long cost = Math.max(1, (long) (0x1p61 / Math.max(1, rate)));
    return new Rate((long) (rate * (double) cost), cost);
  }

  @Override
  public int compareTo(Rate other) {
    return compare(profit, cost, other.profit, other.cost);
  }

  /** Orders two fractions. Free and no loss is above everything; free at a loss is below. */
  static int compare(long profitA, long costA, long profitB, long costB) {
    if (costA == 0 || costB == 0) {
      return Integer.compare(infinity(profitA, costA), infinity(profitB, costB));
    }
    return compareProducts(profitA, costB, profitB, costA);
  }

  /** The sign of {@code a * b - c * d}, in 128 bits. */
  public static int compareProducts(long a, long b, long c, long d) {
    long left = a * b;
    long right = c * d;
    long low = left - right;
    long high =
        Math.multiplyHigh(a, b)
            - Math.multiplyHigh(c, d)
            - (((~left & right) | (~(left ^ right) & low)) >>> 63);
    return (int) (high >> 63) | ((high | low) == 0 ? 0 : 1);
  }

  /**
   * A key that sorts like the fraction, to within {@link Clusters#MARGIN}. It is floating point, so
   * it may only choose what to look at or in which order, never a result.
   */
  public static long roughKey(long profit, long cost) {
    long bits = Double.doubleToRawLongBits((double) profit / (double) cost);
    return (bits ^ ((bits >> 63) >>> 1)) >> 1;
  }

  private static int infinity(long profit, long cost) {
    if (cost != 0) {
      return 0;
    }
    return profit >= 0 ? 1 : -1;
  }
}
