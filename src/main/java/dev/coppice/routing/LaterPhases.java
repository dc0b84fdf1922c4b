package dev.coppice.routing;

import dev.coppice.routing.steiner.BranchAndBound;
import dev.coppice.routing.steiner.BranchAndBound.Depth;
import dev.coppice.routing.steiner.Solution;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Work;
import java.util.BitSet;
import java.util.stream.DoubleStream;

/**
 * Routes the nodes outside a plan, which are its later phases. What is routed so far counts as the
 * root, the best addition at a lower rate is routed, and so on. Shortest paths take what is left.
 */
final class LaterPhases {
  private static final int MOST_RATES = 5;

  /** The work that one rate needs at least, and that it needs for branching, in passes. */
  private static final int PASSES = 18;

  private static final int PASSES_TO_BRANCH = 100;

  private final Mesh mesh;
  private final TreePlan plan;
  private final Work work;

  /** Falling, and below the plan's. */
  final double[] rates;

  /**
   * Chooses the rates by which shortest paths would bring in growing shares of the profit left.
   * They lie closest at the start, as the next phases matter most.
   */
  LaterPhases(Mesh mesh, TreePlan plan, Work work) {
    this.work = work;
    long count = Math.max(2, Math.min(MOST_RATES, work.left() / PASSES / (1 + mesh.arcs.count())));
    this.mesh = mesh;
    this.plan = plan;
    int[] tree = plan.arcInto.clone();
    mesh.extendAllowed(tree);
    Frontier frontier = new Frontier(TreePlan.forSolver(mesh, tree, mesh.arcs.topDown(tree)));
    int last = 0;
    while (frontier.rate(last + 1 < frontier.steps() ? last + 1 : Frontier.NEVER).profit() > 0) {
      last++;
    }
    double left = (double) frontier.totals(last).profit() - (double) plan.totals.profit();
    DoubleStream.Builder found = DoubleStream.builder();
    int step = 1;
    for (int i = 1; i <= count && last > 0 && left > 0; i++) {
      double wanted =
          (double) plan.totals.profit() + Math.pow((double) i / (double) count, 2) * left;
      while (step < last && (double) frontier.totals(step).profit() < wanted) {
        step++;
      }
      // Just below the step's own rate, so that it gains.
      found.add(0.999 * TreePlan.asDouble(frontier.rate(step)));
    }
    rates = found.build().filter(rate -> rate < plan.rate()).distinct().toArray();
  }

  /** A tree of all nodes that holds the plan. */
  int[] route(Runnable progress) {
    int[] tree = plan.arcInto.clone();
    for (int i = 0; i < rates.length; i++) {
      progress.run();
      Weights weights = new Weights(mesh, rates[i], plan.magnitude());
      Work share = work.part(work.left() / (rates.length - i));
      long slack = weights.weightOf(Precision.NEAR * plan.magnitude());
      Depth depth =
          share.left() / PASSES_TO_BRANCH > mesh.arcs.count() ? Depth.BRANCH : Depth.FIRST_TREE;
      Solution found =
          new BranchAndBound(weights.instanceBeyond(tree), new BitSet(), 0, slack, depth, share)
              .best();
      if (found != null) {
        found.addTo(tree, mesh.arcs);
      }
    }
    mesh.complete(tree);
    return tree;
  }
}
