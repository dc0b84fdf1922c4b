package dev.coppice.bench;

import dev.coppice.network.Change;
import dev.coppice.network.model.Amounts;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Sample;
import dev.coppice.solver.incremental.IncrementalSolver;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * An endless stream of edits at uniformly random nodes. Nine in ten give a node the profit or the
 * cost of some other node. The tenth is structural, in a cycle that keeps the tree's shape: move a
 * subtree anywhere nearer the start, add a leaf, move the subtree back, remove the leaf.
 */
final class Edits {
  private enum Kind {
    PROFIT,
    COST,
    MOVE,
    ADD,
    REMOVE
  }

  /** Amounts are drawn from this many nodes, so that drawing them costs no cache miss. */
  private static final int POOL = 2048;

  private final Sample tree;
  private final SplittableRandom random;
  private long count;
  private int moved;
  private Kind kind;
  private int node;
  private int parent;
  private long profit;
  private long cost;

  Edits(Sample tree, long seed) {
    this.tree = tree;
    this.random = new SplittableRandom(seed);
  }

  void applyNext(IncrementalSolver solver) {
    advance();
    switch (kind) {
      case PROFIT -> solver.set(node, profit, solver.tree().cost(node), Pins.NONE);
      case COST -> solver.set(node, solver.tree().profit(node), cost, Pins.NONE);
      case MOVE -> solver.move(node, parent);
      case ADD -> solver.add(node, parent, profit, cost, Pins.NONE);
      case REMOVE -> solver.remove(solver.tree().subtree(node));
    }
  }

  Change nextChange(IntFunction<String> ids) {
    advance();
    Change upsert = Change.upsert(ids.apply(node));
    return switch (kind) {
      case PROFIT -> upsert.withProfit(Amounts.format(profit));
      case COST -> upsert.withCost(Amounts.format(cost));
      case MOVE -> upsert.withParent(ids.apply(parent));
      case ADD ->
          upsert
              .withParent(ids.apply(parent))
              .withProfit(Amounts.format(profit))
              .withCost(Amounts.format(cost));
      case REMOVE -> Change.remove(ids.apply(node));
    };
  }

  private void advance() {
    int size = tree.size();
    node = random.nextInt(1, size);
    int donor = random.nextInt(1, Math.min(size, POOL));
    profit = tree.profit[donor];
    cost = tree.cost[donor];
    switch ((int) (count++ % 40)) {
      case 9 -> {
        moved = node;
        structural(Kind.MOVE, moved, random.nextInt(moved));
      }
      case 19 -> structural(Kind.ADD, size, node);
      case 29 -> structural(Kind.MOVE, moved, tree.parent[moved]);
      case 39 -> structural(Kind.REMOVE, size, 0);
      default -> kind = random.nextBoolean() ? Kind.PROFIT : Kind.COST;
    }
  }

  private void structural(Kind what, int which, int under) {
    kind = what;
    node = which;
    parent = under;
  }
}
