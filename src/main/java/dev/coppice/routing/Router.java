package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.RoutingException.Reason;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Limit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a tree of a {@link Graph} together with the plan in it. It runs on one thread and reads
 * no clock, so the same graph and settings always give the same routes.
 */
public final class Router {
  public static final int DEFAULT_EFFORT = 10;
  public static final int MAX_EFFORT = 10_000;

  /** The work that one unit of effort allows: so much for any graph, and so much for each arc. */
  private static final long WORK = 7_000_000;

  private static final long WORK_PER_ARC = 24;

  /** Routes for a limit, and what is proved about it. */
  public record LimitRoutes(Routes routes, LimitBound bound) {}

  /** Hears how routing goes, often. */
  public interface Progress {
    /** The gap is that of {@link RouteQuality#gap}, or NaN until there is a bound. */
    void report(String stage, double gap);
  }

  private final Graph graph;
  private @Nullable Rate hurdle;
  private int effort = DEFAULT_EFFORT;
  private int @Nullable [] baseline;
  private int @Nullable [] preferredParent;
  private int[] preferredOwnNodeFrom = new int[0];
  private Progress progress = (stage, gap) -> {};

  public Router(Graph graph) {
    this.graph = graph;
  }

  /** Routes for the most profit less this rate times cost. With null, for the best ratio. */
  public Router hurdle(@Nullable Rate rate) {
    hurdle = rate;
    return this;
  }

  /** Sets how much work the search may do. Twice the effort allows twice the work. */
  public Router effort(int level) {
    if (level < 1 || level > MAX_EFFORT) {
      throw new IllegalArgumentException("the effort must be from 1 to " + MAX_EFFORT);
    }
    effort = level;
    return this;
  }

  /** Names a tree whose plan the result must match or beat, by each node's link or -1. */
  public Router baseline(int[] parentLink) {
    baseline = parentLink;
    return this;
  }

  /**
   * Names routes to keep where they are as good, in the terms of {@link Routes#parent} and {@link
   * Routes#ownNodeFrom}. Entries that are -1, or that no link fits, express no wish.
   */
  public Router prefer(int[] parentNode, int[] ownNodeFrom) {
    preferredParent = parentNode;
    preferredOwnNodeFrom = ownNodeFrom;
    return this;
  }

  public Router progress(Progress listener) {
    progress = listener;
    return this;
  }

  /**
   * Finds the routes.
   *
   * @throws RoutingException if the pins allow no plan, or the amounts are too large
   */
  public Routes route() {
    progress.report("Routing the plan", Double.NaN);
    Mesh mesh = new Mesh(graph);
    long allowance = allowance(mesh);
    PlanSearch search = new PlanSearch(mesh, hurdle, firstPlan(mesh), progress);
    TreePlan found = search.run(new Work(allowance));
    double gap = search.quality(found).gap();
    LaterPhases later = new LaterPhases(mesh, found, new Work(allowance / 3));
    int[] tree = later.route(() -> progress.report("Routing later phases", gap));
    TreePlan plan = new TreePlan(mesh, tree, hurdle);
    if (preferredParent != null) {
      int[] wishes = GivenTrees.preferredArcs(mesh, preferredParent, preferredOwnNodeFrom, tree);
      int[] kept = PreferredRoutes.apply(mesh, tree, wishes, plan, later.rates);
      TreePlan keptPlan = new TreePlan(mesh, kept, hurdle);
      if (!plan.isBetterThan(keptPlan)) {
        tree = kept;
        plan = keptPlan;
      }
    }
    return new Routes(graph, mesh, tree, plan, search.quality(plan));
  }

  /**
   * Finds routes for a budget or a target, whose plan is no worse than the baseline's best. The
   * hurdle and the preferred routes play no part.
   *
   * @param limit gives the limit, and may ask for the most that any plan earns
   * @throws RoutingException as {@link #route} does
   */
  public LimitRoutes routeFor(Function<LongSupplier, Limit> limit) {
    Mesh mesh = new Mesh(graph);
    long allowance = allowance(mesh);
    int[] shortest = shortestPaths(mesh);
    int[] start = baseline == null ? shortest : grown(mesh, baseline);
    LimitRouting routing = new LimitRouting(mesh, start, allowance, progress);
    LimitRouting.Result result = routing.route(limit.apply(routing::mostProfit));
    LaterPhases later = new LaterPhases(mesh, result.plan(), new Work(allowance / 3));
    int[] tree = later.route(() -> progress.report("Routing later phases", Double.NaN));
    return new LimitRoutes(new Routes(graph, mesh, tree, result.plan(), null), result.bound());
  }

  private long allowance(Mesh mesh) {
    return effort * (WORK + WORK_PER_ARC * mesh.arcs.count());
  }

  /** The better of the plans in the shortest-path tree and in the baseline. */
  private TreePlan firstPlan(Mesh mesh) {
    TreePlan plan = new TreePlan(mesh, shortestPaths(mesh), hurdle);
    if (baseline == null) {
      return plan;
    }
    TreePlan other = new TreePlan(mesh, grown(mesh, baseline), hurdle);
    return other.isBetterThan(plan) ? other : plan;
  }

  private static int[] grown(Mesh mesh, int[] parentLink) {
    int[] tree = GivenTrees.allowedPart(mesh, parentLink);
    mesh.extendAllowed(tree);
    return tree;
  }

  private int[] shortestPaths(Mesh mesh) {
    if (mesh.nodePin[0] == Pins.FORBIDDEN) {
      throw new RoutingException(Reason.ROOT_FORBIDDEN, graph.root, NONE);
    }
    int[] shortest = mesh.arcs.emptyTree();
    mesh.extendAllowed(shortest);
    int missing = mesh.missingRequired(shortest);
    if (missing != NONE) {
      int origin = mesh.origin[missing];
      throw new RoutingException(
          Reason.REQUIRED_CUT_OFF, Math.max(origin, NONE), Math.max(~origin, NONE));
    }
    return shortest;
  }
}
