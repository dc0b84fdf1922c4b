package dev.coppice.sizing;

import dev.coppice.sizing.TreePass.Charge;
import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the customers and the sizes on a given tree, for a hurdle or for the best ratio.
 *
 * <p>It repeats a {@link TreePass} with longer and longer lists, until one is exact or the next
 * would take too much work or memory. Both are counted, so the same input gives the same plan. The
 * best ratio takes a few rates, by Dinkelbach's method: solve at the best ratio so far, and adopt
 * the ratio found.
 */
public final class TreeSizer {
  /** The steps that the passes at one rate may take. */
  private static final long WORK = 250_000_000;

  /** The runs of choices that one pass may record: 480 MB. */
  private static final long MAX_RUNS = 30_000_000;

  private static final int FIRST_LENGTH = 256;
  private static final int MAX_LENGTH = 1 << 22;

  /** A pass with lists that are longer by some factor takes up to this power of it in steps. */
  private static final double WORK_GROWTH = 1.5;

  /** Under diversity the bound stays apart from the plan, so a loss below this share is enough. */
  private static final double SMALL_LOSS = 5e-4;

  /** Lists of this length hold every choice of about 14 customers. */
  private static final int COMPLETE_LENGTH = 1 << 14;

  private static final int MAX_PROBES = 3;

  /** A plan, and a surplus in millionths that no plan can beat at the rate. */
  private record AtRate(SizedPlan plan, boolean isExact, double bound) {}

  private final SizedGraph graph;
  private final Flows flows;
  private final @Nullable Rate hurdle;
  private long work = WORK;
  private int firstLength = FIRST_LENGTH;
  private long steps;

  /** With a null hurdle, for the best ratio. The graph must not change afterwards. */
  public TreeSizer(SizedGraph graph, @Nullable Rate hurdle) {
    this.graph = graph;
    this.hurdle = hurdle;
    flows = new Flows(graph);
  }

  /** Sets the length of the first lists, and the work allowed. */
  TreeSizer limit(int length, long allowedSteps) {
    firstLength = length;
    work = allowedSteps;
    return this;
  }

  /**
   * The best plan of a tree, whose pins must not contradict each other.
   *
   * @param parentLinks the link by which each node hangs, or -1
   * @throws SizingException if the required nodes overload a link or a plant
   */
  public BoundedPlan solve(int[] parentLinks) {
    RootedTree tree = new RootedTree(graph, parentLinks);
    if (hurdle != null) {
      AtRate best = solveAt(tree, hurdle);
      return BoundedPlan.of(best.plan, hurdle, best.isExact, best.bound);
    }
    SizedPlan best = sketch(tree, firstLength, new Rate(0, 1));
    while (true) {
      Rate rate = best.totals();
      AtRate found = solveAt(tree, rate);
      best = best.or(found.plan, null);
      if (!found.isExact) {
        return boundRatio(best, rate, found.bound);
      }
      if (best.totals().compareTo(rate) == 0) {
        return BoundedPlan.of(best, null, true, 0);
      }
    }
  }

  /** A good plan from short lists, with no bound. For the best ratio, it starts from a guess. */
  SizedPlan sketch(RootedTree tree, int length, Rate guess) {
    SizedPlan best = sketchAt(tree, length, new Surpluses(graph, hurdle == null ? guess : hurdle));
    while (hurdle == null) {
      Rate rate = best.totals();
      best = best.or(sketchAt(tree, length, new Surpluses(graph, rate)), null);
      if (best.totals().compareTo(rate) == 0) {
        break;
      }
    }
    return best;
  }

  /** The same for one rate, whatever the objective. */
  SizedPlan sketchAt(RootedTree tree, int length, Surpluses surpluses) {
    return plan(tree, surpluses, pass(tree, surpluses, length, Charge.TRUE_SHARE));
  }

  Flows flows() {
    return flows;
  }

  /** The work of all passes so far. */
  long steps() {
    return steps;
  }

  /**
   * If no plan has a surplus above U at the rate λ, no ratio exceeds λ + U / (the root's cost).
   * That is loose when the root is cheap, so this looks for a higher rate at which U is 0.
   */
  private BoundedPlan boundRatio(SizedPlan start, Rate startRate, double startSurplus) {
    SizedPlan best = start;
    double rate = SizedPlan.asDouble(startRate);
    double surplus = startSurplus;
    double rootCost = (double) graph.nodeCost[graph.root];
    double bound = rate + Math.max(0, surplus) / rootCost;
    for (int probe = 0; probe < MAX_PROBES; probe++) {
      double next = rate + (1.25 + probe) * surplus / (double) best.totals().cost();
      if (surplus <= 0 || bound - best.value(null) <= 1.5 * (next - best.value(null))) {
        break;
      }
      Rate higher = asRate(next);
      AtRate found = solveAt(best.tree, higher);
      best = best.or(found.plan, null);
      rate = SizedPlan.asDouble(higher);
      surplus = found.bound;
      bound = Math.min(bound, rate + Math.max(0, surplus) / rootCost);
    }
    return BoundedPlan.of(best, null, false, bound);
  }

  static Rate asRate(double rate) {
    int bits = Math.max(0, Math.min(61, 60 - Math.getExponent(rate)));
    return new Rate((long) Math.scalb(rate, bits), 1L << bits);
  }

  /** Where limits on load leave the bound loose, a second one comes from pricing them. */
  private AtRate solveAt(RootedTree tree, Rate rate) {
    PricedLimits limits = new PricedLimits(graph, flows, tree);
    AtRate direct = refine(tree, rate);
    if (direct.isExact
        || !limits.hasBottlenecks()
        || direct.bound - direct.plan.value(rate) <= SMALL_LOSS * Math.abs(direct.bound)) {
      return direct;
    }
    SizedGraph relaxed =
        limits.relax(
            rate,
            priced ->
                new TreePass(
                        priced,
                        new Flows(priced),
                        new Surpluses(priced, rate),
                        tree,
                        firstLength,
                        Charge.TRUE_SHARE)
                    .nodes());
    double bound =
        new TreeSizer(relaxed, rate).limit(firstLength, work / 2).refine(tree, rate).bound;
    return new AtRate(direct.plan, false, Math.min(direct.bound, bound + limits.refund()));
  }

  private AtRate refine(RootedTree tree, Rate rate) {
    Surpluses surpluses = new Surpluses(graph, rate);
    long end = steps + (flows.hasDiversity() ? work / 2 : work);
    AtRate best = null;
    for (int length = firstLength; ; ) {
      TreePass pass = pass(tree, surpluses, length, Charge.TRUE_SHARE);
      SizedPlan found = plan(tree, surpluses, pass);
      long loss = pass.bound() - pass.surplus();
      boolean isApproximate = pass.approximatedDiversity();
      if (loss == 0 && !isApproximate) {
        return new AtRate(found, true, surpluses.inMillionths((double) pass.bound()));
      }
      best =
          new AtRate(
              best == null ? found : best.plan.or(found, rate),
              false,
              surpluses.inMillionths((double) pass.bound()));
      double growth =
          Math.min(
              Math.pow(Math.max(0, end - steps) / (double) pass.steps(), 1 / WORK_GROWTH),
              Math.min(MAX_RUNS / (1.0 + (double) pass.runs()), MAX_LENGTH / (double) length));
      boolean isCloseEnough =
          isApproximate
              && length >= COMPLETE_LENGTH
              && (double) loss <= SMALL_LOSS * Math.abs((double) pass.surplus());
      if (growth < 1.5 || isCloseEnough) {
        if (!isApproximate) {
          return best;
        }
        long bound = pass(tree, surpluses, length, Charge.LEAST_SHARE).bound();
        return new AtRate(best.plan, false, surpluses.inMillionths((double) bound));
      }
      length = (int) (length * Math.min(8, growth));
    }
  }

  private TreePass pass(RootedTree tree, Surpluses surpluses, int length, Charge charge) {
    TreePass pass = new TreePass(graph, flows, surpluses, tree, length, charge);
    steps += pass.steps();
    return pass;
  }

  private SizedPlan plan(RootedTree tree, Surpluses surpluses, TreePass pass) {
    return new SizedPlan(graph, flows, tree, pass.nodes(), surpluses.rate);
  }
}
