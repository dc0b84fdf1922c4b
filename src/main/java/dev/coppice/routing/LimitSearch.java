package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.steiner.Dijkstra;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Limit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best plan on a mesh for a budget or a target, by Lagrangian relaxation and branching.
 *
 * <p>If no plan has profit − λ·cost above U, then none within a budget B earns more than U + λB,
 * and none that earns T costs less than (T − U) / λ. The search routes at the slope of the {@link
 * Hull} of the plans it has seen, until that settles. Every plan it routes is grown into a whole
 * tree, whose knapsack may give a new {@link BestPlan}. What is left of the gap is closed by
 * branching, best bound first, on a customer that only one of the hull's two plans serves.
 */
final class LimitSearch {
  private static final int MAX_RATES = 12;

  /** Rerouting the customers of the best plan uses this multiple of the hull's slope. */
  private static final int REROUTE_RATE = 4;

  /** Other trees come from so many rates, each this share of the one before. */
  private static final int SWEPT_RATES = 5;

  private static final double SWEEP_STEP = 0.96;

  /** The work for each arc of restricting a mesh, or of growing a tree. */
  private static final int PASS_WORK = 2;

  /** The plans that keep to some choices. Those seen so far give the hull. */
  private static final class Branch {
    final @Nullable Restriction choices;
    final List<MeshPlan> seen;
    long bound;

    Branch(@Nullable Restriction choices, List<MeshPlan> seen, long bound) {
      this.choices = choices;
      this.seen = new ArrayList<>(seen);
      this.bound = bound;
    }
  }

  private final Mesh mesh;
  private final Limit limit;
  private final BestPlan best;
  private final Work work;
  private final DoubleConsumer progress;
  private final long[] distance;

  /** A rate at which the smallest saving outweighs all profit. */
  private final double steepest;

  private final PriorityQueue<Branch> open =
      new PriorityQueue<>(Comparator.<Branch>comparingLong(branch -> branch.bound).reversed());

  /** The highest bound of a branch that could be neither closed nor split. */
  private long unsettled = Limit.NO_SCORE;

  private double slope;

  /** Whether every search at a rate ran to its end. If so, branching alone will do. */
  private boolean easy = true;

  /**
   * Runs the search.
   *
   * @param start a tree that holds the required nodes. The result is no worse than its best plan.
   * @param progress is told the gap
   */
  LimitSearch(Mesh mesh, Limit limit, int[] start, Work work, DoubleConsumer progress) {
    this(mesh, limit, start, work, progress, true);
  }

  private LimitSearch(
      Mesh mesh, Limit limit, int[] start, Work work, DoubleConsumer progress, boolean mayCombine) {
    this.mesh = mesh;
    this.limit = limit;
    this.work = work;
    this.progress = progress;
    best = new BestPlan(mesh, limit);
    distance = Dijkstra.fromRoot(mesh.arcs, mesh.allowedCosts());
    steepest =
        (4 * (double) mesh.absoluteProfit() + 1) / (double) Math.max(1, mesh.costGrid().step());
    Branch whole =
        new Branch(null, List.of(), limit.isBudget() ? Long.MAX_VALUE : -mesh.nodeCost[0]);
    learn(whole, mesh, start.clone());
    explore(whole, work.part(work.left() / 2));
    reroute(work.part(work.left() / 3));
    if (!easy && mayCombine) {
      combine(work.part(work.left() / 4 * 3));
      reroute(work.part(work.left() / 3));
    }
    while (!open.isEmpty() && open.element().bound > best.score() && !work.isSpent()) {
      long before = best.score();
      split(open.remove());
      if (best.score() > before && !easy) {
        reroute(work.part(work.left() / 3));
      }
    }
  }

  /** Null if none was found. */
  @Nullable MeshPlan plan() {
    return best.plan();
  }

  /** No plan scores more. */
  long bound() {
    long highest = Math.max(unsettled, open.isEmpty() ? Limit.NO_SCORE : open.element().bound);
    return highest <= best.score() && best.plan() == null
        ? Limit.NO_SCORE
        : Math.max(highest, best.score());
  }

  boolean isProved() {
    return bound() <= best.score();
  }

  /** The slope of the whole mesh's hull at the limit. */
  double slope() {
    return slope;
  }

  private void split(Branch branch) {
    Hull hull = Hull.of(branch.seen, limit);
    MeshPlan lower = hull.lower();
    MeshPlan upper = hull.upper();
    if (lower == null || upper == null) {
      unsettled = Math.max(unsettled, branch.bound);
      return;
    }
    for (Restriction choice : Restriction.between(mesh, lower, upper, branch.choices)) {
      explore(new Branch(choice, branch.seen, branch.bound), work.part(work.left() / 2));
    }
    progress.accept(
        ((double) bound() - (double) best.score())
            / Math.max(Math.abs((double) bound()), Math.abs((double) best.score())));
  }

  /** Bounds a branch, and leaves it open if it may hold a better plan. */
  private void explore(Branch branch, Work share) {
    Mesh part = restricted(branch.choices);
    int[] shortest = mesh.arcs.emptyTree();
    part.extendAllowed(shortest);
    long allProfit = reachableProfit(part, shortest);
    if (part.missingRequired(shortest) != NONE
        || allProfit < best.minProfit()
        || best.maxCost() < mesh.nodeCost[0]) {
      return;
    }
    if (limit.isBudget()) {
      branch.bound = Math.min(branch.bound, allProfit);
    }
    int required =
        (int)
            IntStream.range(1, mesh.nodes()).filter(v -> part.nodePin[v] == Pins.REQUIRED).count();
    Hull inherited = Hull.of(branch.seen, limit);
    branch.seen.removeIf(plan -> !plan.obeys(part, required));
    for (MeshPlan plan : inherited.plans()) {
      if (!branch.seen.contains(plan)) {
        learn(branch, part, plan.allowedPart(part));
      }
    }
    double last = Double.NaN;
    for (int round = 0; round < MAX_RATES && branch.bound > best.score(); round++) {
      Hull hull = Hull.of(branch.seen, limit);
      double rate = hull.rate(steepest);
      RateSearch search = new RateSearch(part, rate, hull.top(), best.maxCost());
      boolean isWhole = branch.choices == null;
      boolean cannotClose =
          hull.isCrossed() && search.surplus().compareTo(best.minSurplus(rate)) >= 0;
      if (round > 0 && (rate == last || share.isSpent() || (!isWhole && cannotClose))) {
        break;
      }
      last = rate;
      slope = isWhole ? rate : slope;
      BigDecimal surplus = search.bound(best.minSurplus(rate), share.part(share.left() / 3));
      branch.bound = Math.min(branch.bound, best.bound(rate, surplus));
      easy &= search.isComplete();
      if (!search.best().equals(hull.top())) {
        branch.seen.add(search.best());
        learn(branch, part, search.best().arcInto(mesh));
      }
      progress.accept(Double.NaN);
    }
    if (branch.bound > best.score()) {
      open.add(branch);
    }
  }

  /** The mesh under some choices, without the arcs that are too far out for a better plan. */
  private Mesh restricted(@Nullable Restriction choices) {
    work.spend((long) PASS_WORK * mesh.arcs.count());
    byte[] pins = mesh.nodePin.clone();
    BitSet barred = new BitSet();
    if (choices != null) {
      choices.applyTo(mesh.arcs, pins, barred);
    }
    long money = Math.max(0, best.maxCost()) - mesh.nodeCost[0];
    for (int arc = 0; arc < mesh.arcs.count(); arc++) {
      long before = distance[mesh.arcs.tail(arc)];
      if (before > money || mesh.costBy(arc) > money - before) {
        barred.set(arc);
      }
    }
    return mesh.restricted(pins, barred);
  }

  /**
   * An exact bound on profit: every node that a tree reaches, by its best arc, unless it loses and
   * may stay out.
   */
  private static long reachableProfit(Mesh part, int[] tree) {
    long sum = part.nodeProfit[0];
    for (int v = 1; v < tree.length; v++) {
      long most = part.nodePin[v] == Pins.REQUIRED && tree[v] != NONE ? part.profitBy(tree[v]) : 0;
      for (int i = 0; tree[v] != NONE && i < part.arcs.degree(v); i++) {
        int in = part.arcs.leaving(v, i) ^ 1;
        most = part.isAllowed(in) ? Math.max(most, part.profitBy(in)) : most;
      }
      sum += most;
    }
    return sum;
  }

  /**
   * Grows a tree, notes its frontier's plans on either side of the limit, and solves its knapsack.
   */
  private void learn(Branch branch, Mesh part, int[] tree) {
    work.spend((long) PASS_WORK * mesh.arcs.count());
    part.extendAllowed(tree);
    int[] order = mesh.arcs.topDown(tree);
    Frontier frontier = new Frontier(TreePlan.forSolver(part, tree, order));
    int past = 0;
    while (past + 1 < frontier.steps()
        && frontier.rate(past + 1).profit() > 0
        && !limit.isPassedBy(frontier.totals(past).profit(), frontier.totals(past).cost())) {
      past++;
    }
    for (int step = Math.max(0, past - 1); step <= past; step++) {
      int last = step;
      branch.seen.add(
          new MeshPlan(
              mesh,
              tree,
              order,
              at -> frontier.stepOf(at) != Frontier.NEVER && frontier.stepOf(at) <= last));
    }
    best.offer(branch.choices == null ? tree : grown(tree), work);
  }

  /**
   * Where the hull's plans are far from the limit, trees for lower rates hold quite different
   * plans. This collects them, and searches the part of the mesh that they and their surroundings
   * make up.
   */
  private void combine(Work share) {
    MeshPlan first = best.plan();
    if (first == null || isProved()) {
      return;
    }
    List<MeshPlan> plans = new ArrayList<>(List.of(first));
    Work sweep = share.part(share.left() / 5 * 3);
    MeshPlan known = first;
    for (int i = 1; i <= SWEPT_RATES && !sweep.isSpent(); i++) {
      RateSearch search =
          new RateSearch(mesh, slope * Math.pow(SWEEP_STEP, i), known, best.maxCost());
      search.solve(sweep.part(sweep.left() / (SWEPT_RATES + 1 - i)));
      known = search.best();
      BestPlan own = new BestPlan(mesh, limit);
      own.offer(grown(known.arcInto(mesh)), work);
      Optional.ofNullable(own.plan()).ifPresent(plans::add);
    }
    plans.sort(Comparator.<MeshPlan>comparingLong(plan -> limit.score(plan.totals)).reversed());
    Neighbourhood nearby = new Neighbourhood(mesh, plans, first.arcs.length);
    LimitSearch inner = new LimitSearch(nearby.part, limit, nearby.start, share, gap -> {}, false);
    best.offer(grown(nearby.treeOf(Objects.requireNonNull(inner.plan()))), work);
  }

  /** Adds all other nodes to a tree, by shortest paths. */
  private int[] grown(int[] tree) {
    work.spend((long) PASS_WORK * mesh.arcs.count());
    mesh.extendAllowed(tree);
    return tree;
  }

  /**
   * Joins the best plan's customers more cheaply and spends the savings, for as long as that gains.
   */
  private void reroute(Work share) {
    long before = Limit.NO_SCORE;
    for (MeshPlan plan = best.plan();
        plan != null && best.score() > before && !isProved() && !share.isSpent();
        plan = best.plan()) {
      before = best.score();
      byte[] pins = mesh.nodePin.clone();
      for (int arc : plan.arcs) {
        if (mesh.nodeProfit[mesh.arcs.head(arc)] > 0) {
          pins[mesh.arcs.head(arc)] = Pins.REQUIRED;
        }
      }
      RateSearch search =
          new RateSearch(
              mesh.restricted(pins, new BitSet()), REROUTE_RATE * slope, plan, best.maxCost());
      search.solve(share.part(share.left() / 2));
      best.offer(grown(search.best().arcInto(mesh)), work);
    }
  }
}
