package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The best subtree of a given tree, in O(n): from the leaves up, keep each branch that gains or
 * holds a required node. This is the strong pruning of Johnson, Minkoff and Phillips (2000).
 */
final class Pruning {
  private Pruning() {}

  /** Takes the tree as the arc into each node. Returns null if it misses a required node. */
  static @Nullable Solution prune(Instance instance, int[] arcInto, Work work) {
    Arcs arcs = instance.arcs;
    work.spend(2L * arcs.nodes);
    for (int v = 1; v < arcs.nodes; v++) {
      if (instance.required[v] && arcInto[v] == NONE) {
        return null;
      }
    }
    int[] order = arcs.topDown(arcInto);
    long[] gain = instance.prize.clone();
    boolean[] kept = instance.required.clone();
    boolean[] needed = instance.required.clone();
    for (int i = order.length - 1; i > 0; i--) {
      int v = order[i];
      long net = gain[v] - instance.cost[arcInto[v]];
      kept[v] = needed[v] || net > 0;
      if (kept[v]) {
        int parent = arcs.tail(arcInto[v]);
        gain[parent] += net;
        needed[parent] |= needed[v];
      }
    }
    int[] chosen = new int[order.length];
    int size = 0;
    for (int i = 1; i < order.length; i++) {
      int v = order[i];
      kept[v] &= kept[arcs.tail(arcInto[v])];
      if (kept[v]) {
        chosen[size++] = arcInto[v];
      }
    }
    return new Solution(Arrays.copyOf(chosen, size), instance.constant + gain[0]);
  }
}
