package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.routing.RouteQuality;
import dev.coppice.routing.Router;
import dev.coppice.routing.Routes;
import dev.coppice.sizing.SizingException.Reason;
import dev.coppice.solver.Rate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the routes, the customers and the sizes on a graph. It counts its work and reads no
 * clock, so the same graph and settings always give the same plan.
 *
 * <p>It starts from the router's tree for {@link LinearPrices}, which also gives the bound, and
 * from trees between the cheapest and the most direct. Each round then takes the customers of a
 * somewhat different rate, improves their routes by {@link LoopSwaps}, and chooses the customers
 * again on the new tree. {@link TreeSizer} has the last word on the best trees.
 */
public final class SizedRouter {
  /** The steps that one unit of effort allows: so many for any graph, and so many for each link. */
  private static final long WORK = 36_000_000;

  private static final long WORK_PER_LINK = 1_000;

  /** The steps of one annealing, for each node that is built. */
  private static final long SWAP_STEPS = 2_000;

  /** The links in all the random trees together. */
  private static final int DETOUR_LINKS = 2_000;

  private static final int MAX_ROUNDS_PER_EFFORT = 20;
  private static final int SKETCH_LENGTH = 512;
  private static final double[] DIRECTNESS = {0, 0.05, 0.2, 1};

  private final SizedGraph graph;
  private final @Nullable Rate hurdle;
  private final int effort;
  private final Router.Progress progress;
  private final TreeSizer sizer;
  private final TreeGrower grower;
  private final SplittableRandom random = new SplittableRandom(1);
  private long swapSteps;

  /**
   * With a null hurdle, for the best ratio. No link may earn, as none is built for its own sake.
   */
  public SizedRouter(
      SizedGraph graph, @Nullable Rate hurdle, int effort, Router.Progress progress) {
    this.graph = graph;
    this.hurdle = hurdle;
    this.effort = effort;
    this.progress = progress;
    sizer = new TreeSizer(graph, hurdle);
    grower = new TreeGrower(graph);
  }

  /**
   * A plan that is no worse than that of a given tree, and a bound on all plans of the graph.
   *
   * @param baseline the link by which each node hangs in that tree, or -1
   * @throws SizingException if no tree that was tried holds the required nodes' load
   * @throws dev.coppice.routing.RoutingException if the pins allow no plan
   */
  public BoundedPlan route(int[] baseline) {
    graph.greatestTotals();
    RootedTree given = treeOf(linksOf(baseline)::get);
    Rate guess = hurdle != null ? hurdle : new Rate(0, 1);
    List<RootedTree> starts = new ArrayList<>(List.of(given));
    for (double directness : DIRECTNESS) {
      starts.add(grower.grow(link -> (double) graph.cost(link, 0), directness));
    }
    List<SizedPlan> sketches = new ArrayList<>();
    SizingException obstacle = sketchAll(starts, guess, sketches);
    Routes linear =
        new Router(
                new LinearPrices(graph, sizer.flows(), grower)
                    .graph(given, sketches.isEmpty() ? guess : rateOf(bestOf(sketches))))
            .hurdle(hurdle)
            .effort((effort + 1) / 2)
            .progress((stage, gap) -> progress.report("Bounding the sized plan", Double.NaN))
            .route();
    BitSet routed = linksOf(IntStream.range(0, graph.nodes()).map(linear::parentLink).toArray());
    sketchAll(List.of(treeOf(routed::get)), guess, sketches);
    if (sketches.isEmpty()) {
      sketchAll(detours(), guess, sketches);
    }
    if (sketches.isEmpty()) {
      throw Objects.requireNonNull(obstacle);
    }
    if (LoopSwaps.spareLinks(graph, given).length == 0) {
      return sizer.solve(given.link);
    }
    double bound = linear.quality().upperBound();
    List<SizedPlan> candidates = new ArrayList<>(List.of(search(sketches, bound)));
    sketchAll(detours(), guess, candidates);
    SizedPlan found = bestOf(candidates);
    progress.report("Sizing the plan", Double.NaN);
    SizedPlan best = found.or(sizer.solve(found.tree.link).plan(), hurdle);
    // A sketch may hide that the given tree is the better one.
    SizedPlan first = sketches.get(0);
    if (first.value(hurdle) + 0.02 * Math.abs(first.value(hurdle)) > best.value(hurdle)) {
      best = best.or(sizer.solve(first.tree.link).plan(), hurdle);
    }
    return BoundedPlan.of(best, hurdle, false, hurdle == null ? bound : bound * Amounts.ONE);
  }

  /**
   * Trees that swaps seldom reach, because a route through a customer takes on its load: one that
   * keeps away from loads, and on a small graph some random ones.
   */
  private List<RootedTree> detours() {
    List<RootedTree> trees = new ArrayList<>();
    trees.add(
        grower.grow(
            link ->
                (double) graph.nodeLoad[graph.end(link, 0)]
                    + (double) graph.nodeLoad[graph.end(link, 1)],
            1));
    for (int tree = 0; tree < DETOUR_LINKS / (graph.links + 10); tree++) {
      trees.add(grower.grow(link -> random.nextDouble(), 0));
    }
    return trees;
  }

  /** Adds a plan for each tree that has one, and returns why the first of the others has none. */
  private @Nullable SizingException sketchAll(
      List<RootedTree> trees, Rate guess, List<SizedPlan> plans) {
    SizingException first = null;
    for (RootedTree tree : trees) {
      try {
        checkRequiredLinks(tree);
        plans.add(sizer.sketch(tree, SKETCH_LENGTH, guess));
      } catch (SizingException e) {
        first = first == null ? e : first;
      }
    }
    return first;
  }

  private SizedPlan search(List<SizedPlan> starts, double bound) {
    long end = work() + effort * (WORK + WORK_PER_LINK * graph.links);
    SizedPlan best = bestOf(starts);
    long most = (end - work()) / (4L * starts.size());
    for (SizedPlan start : starts) {
      best = best.or(round(start, 1, 0.3, most), hurdle);
    }
    SizedPlan current = best;
    for (int round = 0; round < effort * MAX_ROUNDS_PER_EFFORT && work() < end; round++) {
      double value = best.value(hurdle) / (hurdle == null ? 1 : Amounts.ONE);
      progress.report("Routing for the sizes", new RouteQuality(false, value, bound, hurdle).gap());
      double factor = 1.1 - 0.45 * random.nextDouble();
      SizedPlan next = round(current, factor, Math.scalb(2.0, -random.nextInt(6)), most);
      best = best.or(next, hurdle);
      // Going on from a slightly worse plan leads out of dead ends.
      double allowed =
          0.004 * Math.abs(best.value(hurdle)) * (double) (end - work()) / (double) end;
      current = next.value(hurdle) >= best.value(hurdle) - allowed ? next : current;
    }
    return best;
  }

  /** Routes for the customers of a multiple of the rate, and then for those of the rate itself. */
  private SizedPlan round(SizedPlan start, double factor, double heat, long mostSteps) {
    Rate rate = rateOf(start);
    Surpluses surpluses = new Surpluses(graph, rate);
    try {
      RootedTree tree = random.nextInt(4) == 0 ? regrowUnbuilt(start) : start.tree;
      Surpluses other = new Surpluses(graph, TreeSizer.asRate(factor * SizedPlan.asDouble(rate)));
      SizedPlan plan = sizer.sketchAt(tree, SKETCH_LENGTH / 4, other);
      plan = sizer.sketchAt(anneal(plan, surpluses, heat, mostSteps), SKETCH_LENGTH, surpluses);
      return plan.or(
          sizer.sketch(anneal(plan, surpluses, heat / 8, mostSteps / 2), SKETCH_LENGTH, rate),
          hurdle);
    } catch (SizingException e) {
      // Under diversity, short lists may lose the only way to hold the required nodes.
      return start;
    }
  }

  private RootedTree anneal(SizedPlan plan, Surpluses surpluses, double heat, long mostSteps) {
    long built = IntStream.range(0, graph.nodes()).filter(plan::contains).count();
    long loops = graph.links - plan.tree.order.length + 1L;
    long steps = Math.min(mostSteps, SWAP_STEPS * Math.min(built, 10 * loops));
    swapSteps += steps;
    return new LoopSwaps(graph, sizer.flows(), surpluses, plan, random).anneal(steps, heat);
  }

  private RootedTree regrowUnbuilt(SizedPlan plan) {
    BitSet built =
        linksOf(IntStream.range(0, graph.nodes()).filter(plan::contains).map(plan::link).toArray());
    return grower.grow(
        link ->
            built.get(link) ? -1 : (double) graph.cost(link, 0) * (0.7 + 0.6 * random.nextDouble()),
        0);
  }

  /** The tree of these links, as far as the pins allow. */
  private RootedTree treeOf(IntPredicate links) {
    return grower.grow(link -> links.test(link) ? -1 : (double) graph.cost(link, 0), 0);
  }

  private void checkRequiredLinks(RootedTree tree) {
    for (int link = 0; link < graph.links; link++) {
      int end = graph.end(link, 1);
      boolean isUsed = tree.link[end] == link || tree.link[graph.end(link, 0)] == link;
      if (graph.pin(link) == Pin.REQUIRED && !(isUsed && graph.isAllowed(link))) {
        throw new SizingException(Reason.REQUIRED_LINK_UNUSABLE, end);
      }
    }
  }

  private static BitSet linksOf(int[] parentLinks) {
    BitSet links = new BitSet();
    IntStream.of(parentLinks).filter(link -> link != NONE).forEach(links::set);
    return links;
  }

  private SizedPlan bestOf(List<SizedPlan> plans) {
    return plans.stream().reduce((a, b) -> a.or(b, hurdle)).orElseThrow();
  }

  private Rate rateOf(SizedPlan plan) {
    return hurdle != null ? hurdle : plan.totals();
  }

  /** A step of a list takes about twice the time of a step around a loop. */
  private long work() {
    return 2 * sizer.steps() + swapSteps;
  }
}
