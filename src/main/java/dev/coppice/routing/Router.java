package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.RoutingException.Reason;
import dev.coppice.routing.steiner.Work;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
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
    long allowance = effort * (WORK + WORK_PER_ARC * mesh.arcs.count());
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

  /** The better of the plans in the shortest-path tree and in the baseline. */
  private TreePlan firstPlan(Mesh mesh) {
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
    TreePlan plan = new TreePlan(mesh, shortest, hurdle);
    if (baseline == null) {
      return plan;
    }
    int[] given = GivenTrees.allowedPart(mesh, baseline);
    mesh.extendAllowed(given);
    TreePlan other = new TreePlan(mesh, given, hurdle);
    return other.isBetterThan(plan) ? other : plan;
  }
}
