package dev.coppice.routing;

import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Limit;
import dev.coppice.solver.knapsack.Selection;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The searches that one budget or target takes: for the best score, then to break ties, or for the
 * plan that comes closest if none keeps to the limit. A mesh without loops needs only its knapsack.
 */
final class LimitRouting {
  /** The work for a limit, as a multiple of the work for a ratio. */
  private static final int ROUTINGS = 4;

  record Result(TreePlan plan, LimitBound bound) {}

  private final Mesh mesh;
  private final long allowance;
  private final Router.Progress progress;
  private final int[] start;
  private @Nullable LimitSearch richest;

  /** Takes a whole tree to start from, and the work that routing it was allowed. */
  LimitRouting(Mesh mesh, int[] start, long allowance, Router.Progress progress) {
    this.mesh = mesh;
    this.start = start;
    this.allowance = allowance;
    this.progress = progress;
  }

  /** The most that a plan was found to earn. Without losses, that is all the profit in reach. */
  long mostProfit() {
    return mesh.isTree()
        ? new TreeKnapsack(TreePlan.forSolver(mesh, start, mesh.arcs.topDown(start)))
            .richest()
            .profit()
        : planOf(richest()).totals.profit();
  }

  Result route(Limit asked) {
    if (mesh.isTree()) {
      return onOnlyTree(asked);
    }
    // Amounts beyond those of every plan would overflow, and say no more.
    long extreme = asked.isBudget() ? mesh.totalCost() : mesh.absoluteProfit() + 1;
    Limit limit =
        new Limit(asked.isBudget(), Math.max(-extreme, Math.min(extreme, asked.amount())));
    Work work = new Work(ROUTINGS * allowance);
    LimitSearch search = search(limit, start, work);
    if (search.plan() == null) {
      LimitSearch closest = limit.isBudget() ? cheapest() : richest();
      MeshPlan plan = planOf(closest);
      if (limit.score(plan.totals) == Limit.NO_SCORE) {
        boolean proved = closest.isProved();
        return result(
            plan,
            closest,
            new LimitBound(
                asked, proved ? Limit.NO_SCORE : Math.max(search.bound(), Limit.NO_SCORE + 1)));
      }
      search = search(limit, plan.arcInto(mesh), new Work(allowance));
    }
    MeshPlan plan = planOf(search);
    if (!work.isSpent()) {
      plan = planOf(search(limit.tieBreak(plan.totals), plan.arcInto(mesh), work));
    }
    return result(plan, search, new LimitBound(asked, search.bound()));
  }

  private Result onOnlyTree(Limit limit) {
    int[] order = mesh.arcs.topDown(start);
    TreeKnapsack knapsack = new TreeKnapsack(TreePlan.forSolver(mesh, start, order));
    Selection found = knapsack.solve(limit, TreeKnapsack.usualWork(order.length));
    LimitBound bound = new LimitBound(limit, found == null ? Limit.NO_SCORE : found.bound());
    if (found == null) {
      Limit closest =
          limit.isBudget() ? Limit.target(-mesh.absoluteProfit()) : Limit.budget(mesh.totalCost());
      found = Objects.requireNonNull(knapsack.solve(closest, TreeKnapsack.usualWork(order.length)));
    }
    // At a rate of zero, no later phase is routed.
    MeshPlan plan = new MeshPlan(mesh, start, order, found::contains);
    return new Result(new TreePlan(mesh, plan, new Rate(0, 1)), bound);
  }

  private LimitSearch richest() {
    if (richest == null) {
      richest = search(Limit.budget(mesh.totalCost()), start, new Work(allowance));
    }
    return richest;
  }

  private LimitSearch cheapest() {
    return search(Limit.target(-mesh.absoluteProfit()), start, new Work(allowance));
  }

  private LimitSearch search(Limit limit, int[] tree, Work work) {
    String stage = limit.isBudget() ? "Routing for the budget" : "Routing for the target";
    return new LimitSearch(mesh, limit, tree, work, gap -> progress.report(stage, gap));
  }

  private Result result(MeshPlan plan, LimitSearch search, LimitBound bound) {
    return new Result(new TreePlan(mesh, plan, Rate.near(search.slope())), bound);
  }

  private static MeshPlan planOf(LimitSearch search) {
    return Objects.requireNonNull(search.plan());
  }
}
