package dev.coppice.routing;

import dev.coppice.solver.Tree;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Grid;
import dev.coppice.solver.knapsack.Limit;
import dev.coppice.solver.knapsack.Selection;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** The best plan for a limit in the trees seen so far, and what a better one would have to do. */
final class BestPlan {
  /** The work for each node of a tree: to lay it out, and at most for its knapsack. */
  private static final int TREE_WORK = 6;

  private static final int KNAPSACK_WORK = 300;

  private static final int MIN_KNAPSACK_WORK = 1_000_000;

  final Limit limit;
  private final Mesh mesh;
  private final Grid profits;
  private final Grid costs;
  private @Nullable MeshPlan plan;

  /** Until there is a plan, one less than any could score. */
  private long score;

  BestPlan(Mesh mesh, Limit limit) {
    this.mesh = mesh;
    this.limit = limit;
    profits = mesh.profitGrid();
    costs = mesh.costGrid();
    score = -1 - (limit.isBudget() ? mesh.absoluteProfit() : mesh.totalCost());
  }

  @Nullable MeshPlan plan() {
    return plan;
  }

  long score() {
    return score;
  }

  /** The least that a better plan earns. */
  long minProfit() {
    return profits.ceiling(limit.minProfit(score + 1));
  }

  /** The most that a better plan costs. */
  long maxCost() {
    return costs.floor(limit.maxCost(score + 1));
  }

  /** Looks for a better plan in a tree that holds the required nodes. */
  void offer(int[] tree, Work work) {
    int[] order = mesh.arcs.topDown(tree);
    work.spend((long) TREE_WORK * order.length);
    Tree exact = TreePlan.forSolver(mesh, tree, order);
    Work share = work.part(MIN_KNAPSACK_WORK + (long) KNAPSACK_WORK * order.length);
    Selection found = new TreeKnapsack(exact).beat(limit, score, share);
    if (found != null) {
      plan = new MeshPlan(mesh, tree, order, found::contains);
      score = limit.score(plan.totals);
    }
  }

  /** The least profit less a rate times cost that a better plan has. */
  BigDecimal minSurplus(double rate) {
    return BigDecimal.valueOf(minProfit())
        .subtract(new BigDecimal(rate).multiply(BigDecimal.valueOf(maxCost())));
  }

  /** The most that a plan can score if none has more than this surplus at a rate. */
  long bound(double rate, BigDecimal surplus) {
    if (surplus.compareTo(minSurplus(rate)) < 0) {
      return score;
    }
    BigDecimal exactRate = new BigDecimal(rate);
    if (limit.isBudget()) {
      return profits.floor(floor(surplus.add(exactRate.multiply(BigDecimal.valueOf(maxCost())))));
    }
    if (rate == 0) {
      return Long.MAX_VALUE;
    }
    BigDecimal spare = surplus.subtract(BigDecimal.valueOf(minProfit()));
    return -costs.ceiling(-floor(spare.divide(exactRate, 0, RoundingMode.FLOOR)));
  }

  private static long floor(BigDecimal value) {
    return value
        .min(BigDecimal.valueOf(Long.MAX_VALUE))
        .setScale(0, RoundingMode.FLOOR)
        .longValueExact();
  }
}
