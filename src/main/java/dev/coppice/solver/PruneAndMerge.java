package dev.coppice.solver;

/**
 * The best ratio in O(n) worst-case time: Carlson and Eppstein, "The Maximum-Mean Subtree", section
 * 7. Each round contracts the nodes whose fate the bounds have settled, then tests the median ratio
 * of the rest, which moves one bound past a constant share of them.
 *
 * <p>It departs from listing 4 in four ways. A node whose ratio equals a bound counts as outside
 * the range, where the listing can neither test nor remove it. Contraction happens in every round.
 * The root is never pruned. And the tree is rebuilt each round, which replaces list splicing. The
 * contraction keeps the best ratio but not ties, so callers find the plan with one more pass.
 */
final class PruneAndMerge {
  private static final int MERGED = -1;
  private static final int PRUNED = -2;

  private final int[] parent;
  private final long[] profit;
  private final long[] cost;

  /** For a node that survives the round, its count of surviving children; else its fate. */
  private final int[] children;

  /** One surviving child while contracting; the node's next index while compacting. */
  private final int[] link;

  private final Median median;
  private int size;
  private Rate low;
  private Rate high = Rate.ALWAYS;
  private long visits;

  /** Starts from {@code low}, which must not exceed the best ratio. */
  PruneAndMerge(Tree tree, Rate low) {
    this.size = tree.size();
    this.parent = tree.parent.clone();
    this.profit = tree.profit.clone();
    this.cost = tree.cost.clone();
    this.children = new int[size];
    this.link = new int[size];
    this.median = new Median(profit, cost);
    this.low = low;
  }

  Rate bestRatio() {
    int inRange = simplify();
    // Made after the first round, which leaves it far fewer nodes to make room for.
    Decision decision = new Decision(parent, profit, cost, size);
    for (; size > 1; inRange = simplify()) {
      int pivot = median.nearMedian(link, inRange);
      Rate cutoff = new Rate(profit[pivot], cost[pivot]);
      visits += size;
      decision.shrink(size);
      if (!decision.atLeast(cutoff)) {
        high = cutoff;
      } else if (decision.brokeEven()) {
        return cutoff;
      }
      // The plan just found is a real one, so its ratio is a lower bound on either side of the
      // test.
      if (decision.found().compareTo(low) > 0) {
        low = decision.found();
      }
    }
    return new Rate(profit[0], cost[0]);
  }

  /** Returns the number of nodes that are left strictly in range. */
  private int simplify() {
    visits += 3L * size;
    contract();
    return compact();
  }

  /** Nodes looked at and ratios compared so far, which tests hold to a multiple of n. */
  long visits() {
    return visits + median.comparisons();
  }

  /** Prunes low leaves, merges low nodes with an only child, and high nodes with their parent. */
  private void contract() {
    for (int v = size - 1; v > 0; v--) {
      boolean isLow = isLow(v);
      while (isLow && children[v] == 1) {
        int child = link[v];
        profit[v] += profit[child];
        cost[v] += cost[child];
        children[v] = children[child];
        link[v] = link[child];
        children[child] = MERGED;
        isLow = isLow(v);
      }
      int up = parent[v];
      if (isLow && children[v] == 0) {
        children[v] = PRUNED;
      } else if (!isLow && high.surplusSign(profit[v], cost[v]) >= 0) {
        profit[up] += profit[v];
        cost[up] += cost[v];
        if (children[v] > 0) {
          children[up] += children[v];
          link[up] = link[v];
        }
        children[v] = MERGED;
      } else {
        children[up]++;
        link[up] = v;
      }
    }
  }

  /** Closes the gaps. Leaves the nodes strictly in range in {@link #link}, and counts them. */
  private int compact() {
    int next = 1;
    link[0] = 0;
    children[0] = 0;
    for (int v = 1; v < size; v++) {
      int up = link[parent[v]];
      boolean survives = children[v] >= 0;
      children[v] = 0;
      link[v] = survives ? next : up;
      parent[next] = up;
      profit[next] = profit[v];
      cost[next] = cost[v];
      next += survives ? 1 : 0;
    }
    size = next;
    int inRange = 0;
    for (int v = 1; v < size; v++) {
      link[inRange] = v;
      inRange += isLow(v) ? 0 : 1;
    }
    return inRange;
  }

  private boolean isLow(int v) {
    return low.surplusSign(profit[v], cost[v]) <= 0;
  }
}
