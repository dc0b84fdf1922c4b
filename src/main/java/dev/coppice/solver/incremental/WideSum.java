package dev.coppice.solver.incremental;

/** A sum of non-negative longs that may pass the range of a long on the way. */
final class WideSum {
  private static final long LOW_BITS = 0xffffffffL;

  private long high;
  private long low;

  void replace(long before, long after) {
    high += (after >>> 32) - (before >>> 32);
    low += (after & LOW_BITS) - (before & LOW_BITS);
  }

  /** The sum, or {@link Long#MAX_VALUE} if it is greater. */
  long saturated() {
    long top = high + (low >>> 32);
    return top > Integer.MAX_VALUE ? Long.MAX_VALUE : (top << 32) | (low & LOW_BITS);
  }
}
