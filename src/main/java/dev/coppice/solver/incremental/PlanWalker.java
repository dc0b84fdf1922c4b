package dev.coppice.solver.incremental;

import static dev.coppice.solver.incremental.Clusters.DIRTY;
import static dev.coppice.solver.incremental.Clusters.FLAGS;
import static dev.coppice.solver.incremental.Clusters.WALKER_SHIFT;

import dev.coppice.solver.IntList;

/**
 * Finds the nodes that entered or left the plan, without scanning it. Each cluster remembers the
 * role that its parent last gave it: none of it is built, its best is, or the whole of it. The walk
 * enters only clusters that are dirty or get another role.
 */
final class PlanWalker {
  /** The cluster's own node was in the plan when last seen. */
  static final int IN_PLAN = 1 << WALKER_SHIFT;

  private static final int OFF = 0;
  private static final int BEST = 2 << WALKER_SHIFT;
  private static final int WHOLE = 4 << WALKER_SHIFT;
  private static final int ROLE = BEST | WHOLE;

  private final IntList stack = new IntList();

  void walk(TopTree tree, PlanDelta delta) {
    Clusters clusters = tree.clusters;
    int deepest = tree.top();
    int greatestDepth = 0;
    assign(clusters, tree.top(), BEST, 0);
    while (!stack.isEmpty()) {
      int depth = stack.pop();
      int cluster = stack.pop();
      if (depth++ > greatestDepth) {
        greatestDepth = depth;
        deepest = cluster;
      }
      int flags = clusters.get(cluster, FLAGS);
      int role = flags & ROLE;
      boolean in = role == WHOLE || (role == BEST && (flags & Clusters.TAKES) != 0);
      if (in != ((flags & IN_PLAN) != 0)) {
        clusters.set(cluster, FLAGS, flags ^ IN_PLAN);
        delta.flip(clusters.get(cluster, Clusters.SLOT));
      }
      if (clusters.isLeaf(cluster)) {
        continue;
      }
      assign(clusters, clusters.get(cluster, Clusters.RIGHT), role, depth);
      assign(clusters, clusters.get(cluster, Clusters.LEFT), role, depth);
      assign(clusters, clusters.get(cluster, Clusters.LIGHT), in ? BEST : OFF, depth);
      assign(clusters, clusters.get(cluster, Clusters.LOWER), in ? role : OFF, depth);
      assign(clusters, clusters.get(cluster, Clusters.UPPER), in ? WHOLE : role, depth);
    }
    stack.clear();
    tree.rebalance(deepest, greatestDepth);
  }

  private void assign(Clusters clusters, int cluster, int role, int depth) {
    if (cluster == Clusters.NIL) {
      return;
    }
    int flags = clusters.get(cluster, FLAGS);
    // An empty best is the same as off. Otherwise a hub that flips would visit all its idle spokes.
    int effective = role == BEST && (flags & Clusters.HAS_BEST) == 0 ? OFF : role;
    if ((flags & (ROLE | DIRTY)) != effective) {
      clusters.set(cluster, FLAGS, (flags & ~(ROLE | DIRTY)) | effective);
      stack.add(cluster);
      stack.add(depth);
    }
  }
}
