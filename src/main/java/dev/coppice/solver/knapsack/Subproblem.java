package dev.coppice.solver.knapsack;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Work;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The plans of one {@link ReducedTree}, as a part of a search that takes the best bound first.
 *
 * <p>It aims high: a round looks only for plans just below the bound, for which nearly all nodes
 * are fixed. A round that finds none lowers the bound, and the next one looks three times as deep.
 */
final class Subproblem {
  /** The work for each node of reducing a tree, and of relaxing it. */
  private static final int REDUCE_WORK = 2;

  private static final int RELAX_WORK = 4;

  /** The first round frees this many nodes at most, and looks at one such part of the gap. */
  private static final int FIRST_ROUND = 64;

  /** A critical branch with more nodes than this is split before any round. */
  private static final int MAX_CRITICAL = 1000;

  private final ReducedTree tree;
  private final Relaxation relaxation;
  private final Incumbent best;
  private final Work work;
  private final int splitNode;
  private boolean mustSplit;
  private long bound;
  private long depth;

  private Subproblem(
      ReducedTree tree, Crossing crossing, long inherited, Incumbent best, Work work) {
    this.tree = tree;
    this.best = best;
    this.work = work;
    work.spend((long) RELAX_WORK * tree.size());
    best.offer(tree, GreedyPlan.of(tree, crossing, best.limit));
    relaxation = new Relaxation(tree, crossing, best.limit);
    bound = relaxation.attainable(Math.min(inherited, relaxation.bound()));
    depth = Math.min((bound - best.score()) / FIRST_ROUND, relaxation.depthThatFrees(FIRST_ROUND));
    splitNode = centroid(crossing.critical());
  }

  /**
   * The plans of a tree that obey some pins, or null if it is plain that none beats the incumbent.
   *
   * @param inherited a bound on their scores
   */
  static @Nullable Subproblem open(
      ReducedTree source, byte[] pins, long inherited, Incumbent best, Work work) {
    work.spend((long) REDUCE_WORK * source.size());
    ReducedTree tree = source.reduce(pins, best.limit.maxCost(best.score() + 1));
    if (tree == null) {
      return null;
    }
    Crossing crossing = new Crossing(tree, best.limit, work);
    if (!crossing.exists()) {
      best.offer(tree, crossing.lower);
      return null;
    }
    return new Subproblem(tree, crossing, inherited, best, work);
  }

  /** No plan here scores more, unless the incumbent does. */
  long bound() {
    return bound;
  }

  /** Does one round or one split, and returns what is left to search. */
  List<Subproblem> step() {
    if (mustSplit) {
      return split();
    }
    long aim = bound - Math.min(depth, bound - best.score() - 1);
    work.spend((long) REDUCE_WORK * tree.size());
    ReducedTree core = tree.reduce(relaxation.pinsFor(aim), relaxation.maxCost(aim));
    if (core == null
        || new ParetoSearch(core, relaxation, best, work.part(work.left() / 3)).run(aim)) {
      long lowered = relaxation.attainable(aim - 1);
      depth = 3 * Math.min(bound - lowered, Long.MAX_VALUE / 3);
      bound = lowered;
    } else {
      mustSplit = true;
    }
    return List.of(this);
  }

  /** One part lacks the split node, and the other has it. */
  private List<Subproblem> split() {
    byte[] without = relaxation.pinsFor(best.score() + 1);
    byte[] with = without.clone();
    without[splitNode] = Pins.FORBIDDEN;
    for (int v = splitNode; v > 0; v = tree.parent[v]) {
      with[v] = Pins.REQUIRED;
    }
    List<Subproblem> parts = new ArrayList<>();
    for (byte[] pins : List.of(without, with)) {
      Subproblem part = open(tree, pins, bound, best, work);
      if (part != null) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** The deepest node that carries half the cost of the dearest critical branch. */
  private int centroid(int[] critical) {
    long[] cost = new long[tree.size()];
    int[] size = new int[tree.size()];
    int top = critical[0];
    for (int i = critical.length - 1; i >= 0; i--) {
      int v = critical[i];
      cost[v] += tree.cost[v];
      cost[tree.parent[v]] += cost[v];
      size[tree.parent[v]] += ++size[v];
      top = i == critical.length - 1 || cost[v] >= cost[top] ? v : top;
    }
    mustSplit = size[top] > MAX_CRITICAL;
    int centre = top;
    for (int v : critical) {
      if (tree.parent[v] == centre && cost[v] > cost[top] / 2) {
        centre = v;
      }
    }
    return centre;
  }
}
