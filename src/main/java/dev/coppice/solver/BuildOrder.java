package dev.coppice.solver;

import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Orders nodes so that profit comes as early as it can for the money spent, by Horn's rule (1972),
 * in O(n log n): of the nodes whose parent is built, take the one whose group has the best ratio.
 * The order passes through every plan of the {@link Frontier}.
 */
public final class BuildOrder {
  private BuildOrder() {}

  /** All nodes, each after its parent. */
  public static int[] of(Tree tree, Comparator<Integer> ties) {
    int n = tree.size();
    GroupHeaps groups = new GroupHeaps(tree);
    int[] firstChild = new int[n];
    int[] sibling = new int[n];
    for (int v = 1; v < n; v++) {
      sibling[v] = firstChild[tree.parent[v]];
      firstChild[tree.parent[v]] = v;
    }
    Comparator<Integer> richestFirst = (a, b) -> groups.compare(b, a);
    PriorityQueue<Integer> ready = new PriorityQueue<>(richestFirst.thenComparing(ties));
    int[] order = new int[n];
    for (int at = 1; at < n; at++) {
      for (int child = firstChild[order[at - 1]]; child != 0; child = sibling[child]) {
        ready.add(child);
      }
      order[at] = ready.remove();
    }
    return order;
  }
}
