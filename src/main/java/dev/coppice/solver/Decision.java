package dev.coppice.solver;

/**
 * The two decision procedures of Carlson and Eppstein, "The Maximum-Mean Subtree", section 5. Each
 * is one O(n) pass that keeps a branch when its best pruning clears a cutoff.
 *
 * <p>Audits use this class to check the incremental solver, so it has arithmetic of its own.
 */
public final class Decision {
  private final int[] parent;
  private final long[] profit;
  private final long[] cost;

  /** Profit and cost of each node's kept branches, side by side. All zero between passes. */
  private final long[] below;

  private final boolean[] kept;
  private int size;
  private Rate found = Rate.NEVER;
  private int surplusSign;

  public Decision(Tree tree) {
    this(tree.parent, tree.profit, tree.cost, tree.parent.length);
  }

  Decision(int[] parent, long[] profit, long[] cost, int size) {
    this.parent = parent;
    this.profit = profit;
    this.cost = cost;
    this.size = size;
    this.below = new long[2 * size];
    this.kept = new boolean[size];
  }

  /** The largest plan that maximises {@code profit - rate * cost}. */
  public static Plan hurdle(Tree tree, Rate rate) {
    Decision decision = new Decision(tree);
    decision.atLeast(rate);
    return decision.plan();
  }

  /** Whether some plan's ratio reaches the cutoff. Branches that break even are kept. */
  public boolean atLeast(Rate cutoff) {
    pass(cutoff.profit(), cutoff.cost(), 0);
    return surplusSign >= 0;
  }

  /** Whether some plan's ratio exceeds the cutoff. Branches that break even are pruned. */
  public boolean greaterThan(Rate cutoff) {
    pass(cutoff.profit(), cutoff.cost(), 1);
    return surplusSign > 0;
  }

  /** The plan that the last pass found. */
  public Plan plan() {
    boolean[] chosen = new boolean[size];
    chosen[0] = true;
    int count = 1;
    for (int v = 1; v < size; v++) {
      chosen[v] = Boolean.logicalAnd(kept[v], chosen[parent[v]]);
      count += chosen[v] ? 1 : 0;
    }
    return new Plan(chosen, found, count);
  }

  /** Whether the last pass found the branch at this node worth keeping, were its parent built. */
  public boolean keeps(int node) {
    return node == 0 || kept[node];
  }

  /** The totals of the plan that the last pass found. */
  Rate found() {
    return found;
  }

  /** Whether the last pass's cutoff is the best ratio. */
  boolean brokeEven() {
    return surplusSign == 0;
  }

  /** Restricts later passes to the first {@code size} entries of the arrays. */
  void shrink(int size) {
    this.size = size;
  }

  private void pass(long numerator, long denominator, long margin) {
    for (int v = size - 1; v > 0; v--) {
      long p = profit[v] + below[2 * v];
      long c = cost[v] + below[2 * v + 1];
      below[2 * v] = 0;
      below[2 * v + 1] = 0;
      // A mask in place of a branch: near the optimum the outcome is a coin toss.
      long keep = ~shortfall(p, denominator, c, numerator, margin);
      kept[v] = keep != 0;
      int up = 2 * parent[v];
      below[up] += p & keep;
      below[up + 1] += c & keep;
    }
    long p = profit[0] + below[0];
    long c = cost[0] + below[1];
    below[0] = 0;
    below[1] = 0;
    found = new Rate(p, c);
    surplusSign =
        (int)
            (1
                + shortfall(p, denominator, c, numerator, 0)
                + shortfall(p, denominator, c, numerator, 1));
  }

  /** -1 if {@code a * b - c * d} is below a margin of 0 or 1, else 0. Exact in 128 bits. */
  private static long shortfall(long a, long b, long c, long d, long margin) {
    long left = a * b;
    long right = c * d;
    long borrow = ((~left & right) | (~(left ^ right) & (left - right - margin))) >>> 63;
    return (Math.multiplyHigh(a, b) - Math.multiplyHigh(c, d) - borrow) >> 63;
  }
}
