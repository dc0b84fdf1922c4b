package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Work;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * Improves a tree by large-neighbourhood search: it solves one {@link Window} after another by
 * {@link BranchAndBound}, with the rest of the tree held fixed. That covers the usual local moves,
 * such as exchanging a path or adding a node, and any mix of them within a window. A sweep takes
 * O(m) plus the tree's depth for each window, and each sweep has larger windows than the last.
 */
public final class WindowSearch {
  private static final int FIRST_ARCS = 400;

  /** A window's allowance, in passes over it. */
  private static final int PASSES = 150;

  private WindowSearch() {}

  /**
   * Returns a tree that is at least as good.
   *
   * @param tree holds every required node and no closed arc, and is given as the arc into each node
   * @param slack the least gain that is worth a change
   * @param progress is told the value after each change
   */
  public static Solution improve(
      Instance instance, int[] tree, long slack, Work work, LongConsumer progress) {
    Arcs arcs = instance.arcs;
    Solution best = Objects.requireNonNull(Pruning.prune(instance, tree, work));
    for (long size = FIRST_ARCS; size < arcs.out.length && !work.isSpent(); size += size / 2) {
      int[] arcInto = best.tree(arcs);
      Window window = new Window(instance, arcInto, work);
      boolean[] covered = new boolean[arcs.nodes];
      long value = best.value;
      for (int centre = 1; centre < arcs.nodes && !work.isSpent(); centre++) {
        if (covered[centre] || arcInto[centre] == NONE) {
          continue;
        }
        IntList members = window.moveTo(centre, (int) size);
        for (int at = 0; at < members.size(); at++) {
          covered[members.get(at)] = true;
        }
        Work share = work.part(PASSES * size);
        Solution found =
            new BranchAndBound(
                    window.instance(),
                    new BitSet(),
                    slack,
                    slack,
                    BranchAndBound.Depth.BRANCH,
                    share)
                .best();
        if (found != null && found.value > slack) {
          window.adopt(found);
          value += found.value;
          progress.accept(value);
        }
      }
      work.spend(instance.size());
      Dijkstra.extend(arcs, instance.cost, arcInto);
      best = Objects.requireNonNull(Pruning.prune(instance, arcInto, work));
    }
    return best;
  }
}
