package dev.coppice.solver.knapsack;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tree whose nodes each stand for some nodes of a larger one. Node 0 is the root, and parents
 * come before their children. One O(n) reduction serves pins, fixing by bounds and branching.
 */
final class ReducedTree {
  private static final int OUT = -1;

  final int[] parent;
  final long[] profit;
  final long[] cost;

  /** The tree that this one was reduced from, or null if that is the original. */
  private final @Nullable ReducedTree source;

  /** The node here that holds each node of the source, or {@link #OUT}. */
  private final int[] holder;

  private ReducedTree(int size, @Nullable ReducedTree source, int[] holder) {
    parent = new int[size];
    profit = new long[size];
    cost = new long[size];
    this.source = source;
    this.holder = holder;
  }

  /** A whole tree, whose node {@code order[i]} becomes node i. */
  static ReducedTree of(Tree tree, int[] order) {
    ReducedTree copy = new ReducedTree(order.length, null, new int[order.length]);
    for (int i = 0; i < order.length; i++) {
      copy.holder[order[i]] = i;
      copy.parent[i] = i == 0 ? OUT : copy.holder[tree.parent(order[i])];
      copy.profit[i] = tree.profit(order[i]);
      copy.cost[i] = tree.cost(order[i]);
    }
    return copy;
  }

  int size() {
    return parent.length;
  }

  Rate totals(boolean[] chosen) {
    long profits = 0;
    long costs = 0;
    for (int v = 0; v < chosen.length; v++) {
      profits += chosen[v] ? profit[v] : 0;
      costs += chosen[v] ? cost[v] : 0;
    }
    return new Rate(profits, costs);
  }

  /** The nodes of the original tree that these stand for. */
  boolean[] expand(boolean[] chosen) {
    boolean[] nodes = chosen;
    for (ReducedTree tree = this; tree != null; tree = tree.source) {
      boolean[] larger = new boolean[tree.holder.length];
      for (int v = 0; v < larger.length; v++) {
        larger[v] = tree.holder[v] != OUT && nodes[tree.holder[v]];
      }
      nodes = larger;
    }
    return nodes;
  }

  /**
   * A smaller tree that keeps, for each plan that obeys the pins and costs at most so much, one
   * that earns no less and costs no more. Null if there is no such plan.
   *
   * @param pins the parent of a required node must be required too
   */
  @Nullable ReducedTree reduce(byte[] pins, long maxCost) {
    long money = maxCost - cost[0];
    for (int v = 1; v < size() && money >= 0; v++) {
      money -= pins[v] == Pins.REQUIRED ? cost[v] : 0;
    }
    return money < 0 ? null : new Reduction(pins, money).result();
  }

  /** Groups of nodes, each named by its topmost one. */
  private final class Reduction {
    private final int[] group = new int[size()];

    /** Each group's own profit at first, and later the most that its whole branch earns. */
    private final long[] gain = new long[size()];

    private final long[] own;
    private final int[] children = new int[size()];
    private final int[] lastChild = new int[size()];
    private final boolean[] joinsParent = new boolean[size()];

    Reduction(byte[] pins, long money) {
      contract(pins, money);
      own = gain.clone();
      for (int v = size() - 1; v > 0; v--) {
        if (group[v] == v) {
          simplify(v);
        }
      }
    }

    /**
     * Required nodes join the root, and a free node that loses nothing joins its parent. Forbidden
     * nodes go, as do those whose path is too dear.
     */
    private void contract(byte[] pins, long money) {
      long[] pathCost = new long[size()];
      for (int v = 1; v < size(); v++) {
        int above = group[parent[v]];
        if (above == OUT || pins[v] == Pins.FORBIDDEN) {
          group[v] = OUT;
        } else if (pins[v] != Pins.REQUIRED) {
          pathCost[v] = pathCost[above] + cost[v];
          group[v] = cost[v] == 0 && profit[v] >= 0 ? above : pathCost[v] > money ? OUT : v;
          if (group[v] != OUT) {
            gain[group[v]] += profit[v];
          }
        }
      }
    }

    /** A branch that cannot earn goes. A group that earns nothing takes in its only child. */
    private void simplify(int v) {
      if (gain[v] <= 0) {
        group[v] = OUT;
        return;
      }
      while (own[v] <= 0 && children[v] == 1) {
        int child = lastChild[v];
        joinsParent[child] = true;
        own[v] += own[child];
        children[v] = children[child];
        lastChild[v] = lastChild[child];
      }
      int above = group[parent[v]];
      gain[above] += gain[v];
      children[above]++;
      lastChild[above] = v;
    }

    ReducedTree result() {
      int[] number = new int[size()];
      int[] parents = children;
      int count = 1;
      parents[0] = OUT;
      for (int v = 1; v < size(); v++) {
        int above = number[parent[v]];
        if (above == OUT || group[v] == OUT) {
          number[v] = OUT;
        } else if (group[v] != v || joinsParent[v]) {
          number[v] = above;
        } else {
          parents[count] = above;
          number[v] = count++;
        }
      }
      ReducedTree reduced = new ReducedTree(count, ReducedTree.this, number);
      Arrays.setAll(reduced.parent, v -> parents[v]);
      for (int v = 0; v < size(); v++) {
        if (number[v] != OUT) {
          reduced.profit[number[v]] += profit[v];
          reduced.cost[number[v]] += cost[v];
        }
      }
      return reduced;
    }
  }
}
