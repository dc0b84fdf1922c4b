package dev.coppice.solver.incremental;

import static dev.coppice.solver.incremental.Clusters.LEFT;
import static dev.coppice.solver.incremental.Clusters.LIGHT;
import static dev.coppice.solver.incremental.Clusters.LOWER;
import static dev.coppice.solver.incremental.Clusters.NIL;
import static dev.coppice.solver.incremental.Clusters.RIGHT;
import static dev.coppice.solver.incremental.Clusters.UPPER;

/**
 * Builds a balanced {@link TopTree} in O(n), from heavy paths. Paths and sibling lists are both
 * split at their weighted middle, so the result, and the recursion here, is O(log n) deep. Clusters
 * are numbered in preorder, which keeps each subtree together in memory.
 */
final class TopTreeBuilder {
  /** Creates the cluster of the node at a breadth-first position. */
  interface Factory {
    int create(int node);
  }

  private final Clusters clusters;
  private final Factory factory;
  private final int[] size;
  private final int[] heavy;

  /** Children of v are the positions from {@code firstChild[v]} to {@code firstChild[v + 1]}. */
  private final int[] firstChild;

  /** Running sum of the sizes of light children; a heavy child adds nothing. */
  private final int[] lightBefore;

  /** The paths under construction, end to end, and the running weight of their nodes. */
  private final int[] path;

  private final int[] pathBefore;
  private int pathEnd;

  private TopTreeBuilder(int[] parent, Clusters clusters, Factory factory) {
    int n = parent.length;
    this.clusters = clusters;
    this.factory = factory;
    size = new int[n];
    heavy = new int[n];
    firstChild = new int[n + 1];
    lightBefore = new int[n + 1];
    path = new int[n];
    pathBefore = new int[n + 1];
    for (int v = n - 1; v > 0; v--) {
      int up = parent[v];
      size[up] += ++size[v];
      firstChild[up + 1]++;
      if (heavy[up] == 0 || size[v] > size[heavy[up]]) {
        heavy[up] = v;
      }
    }
    size[0]++;
    firstChild[0] = 1;
    for (int v = 0; v < n; v++) {
      firstChild[v + 1] += firstChild[v];
      lightBefore[v + 1] = lightBefore[v] + (v == 0 || heavy[parent[v]] == v ? 0 : size[v]);
    }
  }

  /** Fills empty {@code clusters} from the parents of a tree in breadth-first order. */
  static TopTree build(int[] parent, Clusters clusters, Factory factory) {
    int top = new TopTreeBuilder(parent, clusters, factory).pathFrom(0);
    for (int cluster = clusters.used() - 1; cluster > NIL; cluster--) {
      clusters.compute(cluster);
    }
    return new TopTree(clusters, top);
  }

  private int pathFrom(int head) {
    int start = pathEnd;
    for (int v = head; ; v = heavy[v]) {
      path[pathEnd] = v;
      pathBefore[pathEnd + 1] =
          pathBefore[pathEnd] + size[v] - (heavy[v] == 0 ? 0 : size[heavy[v]]);
      pathEnd++;
      if (heavy[v] == 0) {
        break;
      }
    }
    int cluster = segment(start, pathEnd);
    pathEnd = start;
    return cluster;
  }

  private int segment(int from, int to) {
    if (from == to) {
      return NIL;
    }
    int middle = middle(pathBefore, from, to);
    int v = path[middle];
    int cluster = factory.create(v);
    clusters.attach(cluster, UPPER, segment(from, middle));
    clusters.attach(cluster, LOWER, segment(middle + 1, to));
    clusters.attach(cluster, LIGHT, siblings(firstChild[v], firstChild[v + 1]));
    return cluster;
  }

  private int siblings(int from, int to) {
    if (lightBefore[from] == lightBefore[to]) {
      return NIL;
    }
    int middle = middle(lightBefore, from, to);
    int cluster = pathFrom(middle);
    clusters.attach(cluster, LEFT, siblings(from, middle));
    clusters.attach(cluster, RIGHT, siblings(middle + 1, to));
    return cluster;
  }

  /**
   * The item that holds the midpoint of the weight. Searching from both ends first makes the cost
   * logarithmic in the smaller side, which keeps the whole build linear.
   */
  private static int middle(int[] before, int from, int to) {
    int half = (before[from] + before[to]) >>> 1;
    for (int step = 1; step < to - from; step *= 2) {
      if (before[from + step] > half) {
        to = from + step;
      } else if (before[to - step] <= half) {
        from = to - step;
      }
    }
    while (to - from > 1) {
      int probe = (from + to) >>> 1;
      if (before[probe] <= half) {
        from = probe;
      } else {
        to = probe;
      }
    }
    return from;
  }
}
