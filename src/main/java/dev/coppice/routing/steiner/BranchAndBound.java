package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;
import static dev.coppice.routing.steiner.DualAscent.INFEASIBLE;

import dev.coppice.solver.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the best tree above a floor, and bounds the value of all trees. It follows the
 * framework of Leitner, Ljubić, Luipersbeck and Sinnl (2018): reduce, bound by {@link DualAscent},
 * find a tree, reduce by the bound, and branch when that stalls. The worst case is exponential, so
 * it stops when its work is spent, with a bound that still holds.
 */
public final class BranchAndBound {
  /** How far a search goes. */
  public enum Depth {
    /** One bound and one tree. */
    FIRST_TREE,
    /** Reductions and branches, until the work is spent. */
    BRANCH
  }

  /** Reductions have stalled when a round closes less than one arc in so many. */
  private static final int STALLED = 50;

  /** Branching seldom closes the gap of an instance that the work left cannot pass this often. */
  private static final int PASSES_TO_BRANCH = 400;

  private static final int MOST_LEVELS = 200;

  private final BitSet known;
  private final Depth depth;
  private final long slack;
  private final Work work;

  /** The reductions that lead to the instance in hand. */
  private final List<Expansion> trail = new ArrayList<>();

  private final long bound;
  private long floor;
  private @Nullable Solution best;

  /**
   * Runs the search.
   *
   * @param known the arcs of a good tree, to guide the bounds, or none
   * @param floor trees worth this much or less need not be found
   * @param slack nor need those that beat the best one found by this much or less
   */
  public BranchAndBound(
      Instance instance, BitSet known, long floor, long slack, Depth depth, Work work) {
    this.known = known;
    this.floor = floor;
    this.slack = slack;
    this.depth = depth;
    this.work = work;
    long open = explore(instance, Long.MAX_VALUE, 0);
    bound = Math.max(open, this.floor);
  }

  /** The best tree that was met, which may be below the floor. */
  public @Nullable Solution best() {
    return best;
  }

  /** No tree is worth more than this. */
  public long bound() {
    return bound;
  }

  /** Whether nothing is left to find. */
  public boolean isComplete() {
    return bound == floor;
  }

  /** Returns a bound on those of an instance's trees that are above the floor. */
  private long explore(Instance instance, long inherited, int level) {
    int trailSize = trail.size();
    long result = reduceAndBranch(instance, inherited, level);
    trail.subList(trailSize, trail.size()).clear();
    return result;
  }

  private long reduceAndBranch(Instance start, long inherited, int level) {
    long least = inherited;
    for (Instance instance = simplify(start); instance != null; instance = simplify(instance)) {
      int openArcs = instance.openArcs();
      BitSet guide = level == 0 ? knownArcs() : new BitSet();
      for (int pass = 0; ; pass++) {
        DualAscent ascent = new DualAscent(instance, guide, work);
        least = Math.min(least, ascent.bound);
        if (least <= floor) {
          return least;
        }
        Solution found = ShortestPathHeuristic.find(instance, ascent, work);
        if (found == null) {
          return INFEASIBLE;
        }
        offer(found);
        if (least <= floor || depth == Depth.FIRST_TREE || work.isSpent()) {
          return least;
        }
        instance = BoundReduction.apply(instance, ascent, floor, work);
        if (openArcs - instance.openArcs() > openArcs / STALLED) {
          break;
        }
        if (pass > 0) {
          return mayBranch(instance, level)
              ? branch(instance, found.tree(instance.arcs), least, level + 1)
              : least;
        }
        // The other kind of ascent leaves other reduced costs, and so closes other arcs.
        guide = guide.isEmpty() ? found.arcSet() : new BitSet();
      }
    }
    return INFEASIBLE;
  }

  private boolean mayBranch(Instance instance, int level) {
    return level < MOST_LEVELS && (level > 0 || work.left() / PASSES_TO_BRANCH > instance.size());
  }

  private BitSet knownArcs() {
    BitSet arcs = known;
    for (Expansion step : trail) {
      arcs = step.reduce(arcs);
    }
    return arcs;
  }

  /** Applies the reductions that need no bound. Returns null if there is no tree. */
  private @Nullable Instance simplify(Instance start) {
    Instance instance = start;
    while (true) {
      work.spend(3L * instance.size());
      Rewrite rewrite = new Rewrite(instance);
      DegreeReduction.apply(rewrite);
      Contraction.apply(rewrite);
      Instance smaller = rewrite.finish();
      trail.add(rewrite.expansion);
      if (smaller == null || smaller.size() >= instance.size() - instance.size() / 5) {
        return smaller;
      }
      instance = smaller;
    }
  }

  private void offer(Solution found) {
    if (best == null || found.value > best.value) {
      Solution whole = found;
      for (int i = trail.size() - 1; i >= 0; i--) {
        whole = trail.get(i).expand(whole);
      }
      best = whole;
      floor = Math.max(floor, found.value + slack);
    }
  }

  /**
   * Splits on the optional node with the most children in the tree: it is required, or it is left
   * out. If all nodes are required, splits on whether one arc is used.
   */
  private long branch(Instance instance, int[] tree, long inherited, int level) {
    Arcs arcs = instance.arcs;
    long[] without = instance.cost.clone();
    long[] with = instance.cost.clone();
    boolean[] required = instance.required.clone();
    int node = busiestOptionalNode(instance, tree);
    if (node != NONE) {
      required[node] = true;
      closeArcsInto(arcs, node, NONE, without);
    } else {
      int arc = contestedArc(instance);
      if (arc == NONE) {
        return explore(instance, inherited, level);
      }
      without[arc] = CLOSED;
      closeArcsInto(arcs, arcs.head[arc], arc, with);
    }
    long first = explore(instance.with(with, required), inherited, level);
    if (inherited <= floor || work.isSpent()) {
      return inherited;
    }
    return Math.max(
        first, explore(instance.with(without, instance.required.clone()), inherited, level));
  }

  private static void closeArcsInto(Arcs arcs, int node, int spared, long[] cost) {
    for (int i = arcs.first[node]; i < arcs.first[node + 1]; i++) {
      if ((arcs.out[i] ^ 1) != spared) {
        cost[arcs.out[i] ^ 1] = CLOSED;
      }
    }
  }

  private static int busiestOptionalNode(Instance instance, int[] tree) {
    Arcs arcs = instance.arcs;
    long[] score = new long[arcs.nodes];
    for (int v = 1; v < arcs.nodes; v++) {
      score[v] += arcs.degree(v);
      if (tree[v] != NONE) {
        score[v] += arcs.count();
        score[arcs.tail(tree[v])] += arcs.count();
      }
    }
    int busiest = NONE;
    for (int v = 1; v < arcs.nodes; v++) {
      if (!instance.required[v] && (busiest == NONE || score[v] > score[busiest])) {
        busiest = v;
      }
    }
    return busiest;
  }

  /** An open arc whose head has another. */
  private static int contestedArc(Instance instance) {
    boolean[] entered = new boolean[instance.arcs.nodes];
    for (int arc : instance.arcs.out) {
      if (instance.cost[arc] != CLOSED) {
        if (entered[instance.arcs.head[arc]]) {
          return arc;
        }
        entered[instance.arcs.head[arc]] = true;
      }
    }
    return NONE;
  }
}
