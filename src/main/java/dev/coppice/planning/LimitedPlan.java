package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.routing.LimitBound;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Rate;
import dev.coppice.solver.knapsack.Limit;
import dev.coppice.solver.knapsack.Selection;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan of one tree for a budget or a target, with a bound on all others. Threads may share it.
 */
@Internal
public final class LimitedPlan {
  private final SolvedTree solved;
  private final @Nullable Goal goal;
  private final Limit limit;
  private final IntPredicate contains;
  private final Rate totals;
  private final int size;

  /** No plan has a higher {@linkplain Limit#score score}. */
  private final long bound;

  private final boolean routed;

  private LimitedPlan(
      SolvedTree solved,
      @Nullable Goal goal,
      LimitBound proved,
      IntPredicate contains,
      Rate totals,
      boolean routed) {
    this.solved = solved;
    this.goal = goal;
    this.contains = contains;
    this.totals = totals;
    this.routed = routed;
    limit = proved.limit();
    bound = Math.max(proved.bound(), limit.score(totals));
    size = (int) IntStream.range(0, solved.nodes().size()).filter(contains).count();
  }

  /**
   * The last frontier plan within a budget in millionths, leaving out steps that earn nothing.
   *
   * @throws Unanswerable if even the smallest plan costs more
   */
  public static LimitedPlan onFrontier(Rollout rollout, long budget) {
    return atStep(rollout, rollout.lastStepWithin(budget), budget);
  }

  /** The plan that ends at a step of the frontier, as the answer for a budget that it fits. */
  public static LimitedPlan atStep(Rollout rollout, int step, long budget) {
    Frontier frontier = rollout.frontier();
    int last = rollout.lastStepWithin(budget);
    long bound = frontier.totals(last).profit();
    if (last < rollout.lastEarningStep()) {
      // The frontier is concave, so the line to its next plan bounds every plan in between.
      Rate next = frontier.rate(last + 1);
      long unspent = budget - frontier.totals(last).cost();
      bound +=
          ExactArithmetic.floor(ExactArithmetic.times(next.profit(), unspent), next.cost())
              .longValueExact();
    }
    return new LimitedPlan(
        rollout.solved(),
        null,
        new LimitBound(Limit.budget(budget), bound),
        rollout.planOf(step),
        frontier.totals(step),
        false);
  }

  /**
   * The best plan for a goal.
   *
   * @param graph what is proved about all routes, if the tree was routed for this goal
   * @throws Unanswerable if no plan keeps to it
   */
  public static LimitedPlan best(SolvedTree solved, Goal goal, @Nullable LimitBound graph) {
    TreeKnapsack knapsack = new TreeKnapsack(solved.tree(), solved.nodes()::compareIds);
    Limit limit = graph != null ? graph.limit() : goal.limit(() -> knapsack.richest().profit());
    Selection found = knapsack.solve(limit, TreeKnapsack.usualWork(solved.nodes().size()));
    if (found == null) {
      boolean proved = graph == null || graph.bound() == Limit.NO_SCORE;
      throw limit.isBudget()
          ? Unanswerable.budget(limit.amount(), solved.tree().cost(0), proved)
          : Unanswerable.target(limit.amount(), knapsack.richest(), proved);
    }
    return new LimitedPlan(
        solved,
        goal,
        graph != null ? graph : new LimitBound(limit, found.bound()),
        found::contains,
        found.totals(),
        graph != null);
  }

  /** Null for a plan of the frontier. */
  public @Nullable Goal goal() {
    return goal;
  }

  public Limit limit() {
    return limit;
  }

  public boolean contains(int node) {
    return contains.test(node);
  }

  public Rate totals() {
    return totals;
  }

  public int size() {
    return size;
  }

  /** The most that a plan within the budget earns, or the least that one for the target costs. */
  public long bound() {
    return limit.isBudget() ? bound : -bound;
  }

  public boolean isOptimal() {
    return limit.score(totals) >= bound;
  }

  /**
   * The most by which the plan may fall short, as a share of the larger of its figure and the
   * bound.
   */
  public double gap() {
    double own = (double) limit.score(totals);
    return isOptimal()
        ? 0
        : (double) (bound - limit.score(totals))
            / Math.max(Math.abs(own), Math.abs((double) bound));
  }

  /** Whether the routes were chosen for it, so that the bound is about the whole graph. */
  public boolean isRouted() {
    return routed;
  }

  /** The question, as it would be typed. */
  public String flags() {
    return goal != null ? goal.flags() : "--budget " + Amounts.format(limit.amount());
  }

  /** With all its ids, for a budget. */
  public BudgetPlan asBudgetPlan() {
    return new BudgetPlan(
        Amounts.format(limit.amount()),
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        Amounts.format(bound()),
        isOptimal(),
        size,
        solved.nodes().size(),
        ids());
  }

  /** With all its ids, for a target. */
  public CoverPlan asCoverPlan() {
    return new CoverPlan(
        Amounts.format(limit.amount()),
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        Amounts.format(bound()),
        isOptimal(),
        size,
        solved.nodes().size(),
        ids());
  }

  /** Whichever of the two it is. */
  public Object fields() {
    return limit.isBudget() ? asBudgetPlan() : asCoverPlan();
  }

  private List<String> ids() {
    return solved.ids(contains);
  }
}
