package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best plan that a search has met. Its nodes are worked out only if it is still best at the
 * end.
 */
final class Incumbent {
  final Limit limit;
  private long score;
  private Rate totals = Rate.NEVER;
  private @Nullable Supplier<boolean[]> nodes;

  /** Starts with no plan, and takes only those that beat this score. */
  Incumbent(Limit limit, long score) {
    this.limit = limit;
    this.score = score;
  }

  long score() {
    return score;
  }

  boolean isBeatenBy(long profit, long cost) {
    return limit.score(profit, cost) > score;
  }

  /** Takes a plan if it is better. The supplier gives its nodes in the original tree. */
  void offer(long profit, long cost, Supplier<boolean[]> plan) {
    if (isBeatenBy(profit, cost)) {
      score = limit.score(profit, cost);
      totals = new Rate(profit, cost);
      nodes = plan;
    }
  }

  void offer(ReducedTree tree, boolean[] chosen) {
    Rate sums = tree.totals(chosen);
    offer(sums.profit(), sums.cost(), () -> tree.expand(chosen));
  }

  /** Null if no plan was taken. */
  @Nullable Selection selection(long bound) {
    return nodes == null ? null : new Selection(nodes.get(), totals, Math.max(bound, score));
  }
}
