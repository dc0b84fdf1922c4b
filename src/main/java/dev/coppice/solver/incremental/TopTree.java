package dev.coppice.solver.incremental;

import static dev.coppice.solver.incremental.Clusters.LEFT;
import static dev.coppice.solver.incremental.Clusters.LIGHT;
import static dev.coppice.solver.incremental.Clusters.LOWER;
import static dev.coppice.solver.incremental.Clusters.NIL;
import static dev.coppice.solver.incremental.Clusters.PARENT;
import static dev.coppice.solver.incremental.Clusters.RIGHT;
import static dev.coppice.solver.incremental.Clusters.UPPER;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;

/**
 * A self-adjusting top tree (Tarjan and Werneck, SODA 2005) over {@link Clusters}: a link-cut tree
 * whose light children sit in a second splay tree, so that every edit costs O(log n) amortised at
 * any depth and any degree.
 *
 * <p>A walk that changes no link leaves the shape alone, which is several times cheaper than
 * splaying. One that turns out {@linkplain #rebalance too deep} is paid for with a splay.
 */
final class TopTree {
  final Clusters clusters;
  private final IntList stack = new IntList();
  private int top;

  TopTree(Clusters clusters, int top) {
    this.clusters = clusters;
    this.top = top;
  }

  /** The cluster that holds the whole network. */
  int top() {
    return top;
  }

  /** Carries a change of a node's own values up, as far as it makes a difference. */
  void changed(int cluster) {
    int depth = 0;
    for (int c = cluster;
        c != NIL && (clusters.compute(c) || clusters.hangsAt(c, UPPER));
        depth++) {
      c = clusters.get(c, PARENT);
    }
    rebalance(cluster, depth);
  }

  /** Hangs a new cluster from a node. One leaf cannot upset the balance, so this does not splay. */
  void addLeaf(int cluster, int parent) {
    clusters.attach(cluster, LEFT, clusters.get(parent, LIGHT));
    clusters.attach(parent, LIGHT, cluster);
    clusters.relinked(cluster);
    changed(parent);
  }

  /** Hangs a {@linkplain #cut cut} cluster from a node. */
  void link(int cluster, int parent) {
    clusters.relinked(cluster);
    expose(parent);
    clusters.attach(parent, LOWER, cluster);
    clusters.relinked(parent);
  }

  /** Takes a node other than the root out of the tree, with its subtree. */
  void cut(int cluster) {
    expose(cluster);
    top = clusters.get(cluster, UPPER);
    clusters.set(top, PARENT, NIL);
    clusters.set(cluster, UPPER, NIL);
  }

  /** Whether {@code ancestor} lies on the way from {@code cluster} to the root. */
  boolean isAncestor(int ancestor, int cluster) {
    expose(cluster);
    splay(ancestor, UPPER);
    boolean onPath = clusters.get(ancestor, PARENT) == NIL;
    expose(ancestor);
    return onPath;
  }

  /** Moves to another rate, and returns how many clusters that made it compute. */
  int setRate(Rate rate) {
    if (clusters.isAt(rate)) {
      return 0;
    }
    clusters.setRate(rate);
    int deepest = top;
    int greatestDepth = 0;
    int depth = 0;
    int count = 0;
    pushIfStale(top);
    // A cluster goes back on the stack negated, to be computed once its children have been.
    while (!stack.isEmpty()) {
      int cluster = stack.pop();
      if (cluster < 0) {
        clusters.compute(-cluster);
        depth--;
        count++;
        continue;
      }
      if (depth >= greatestDepth) {
        greatestDepth = depth + 1;
        deepest = cluster;
      }
      if (clusters.isLeaf(cluster)) {
        clusters.computeLeaf(cluster);
        count++;
        continue;
      }
      depth++;
      stack.add(-cluster);
      if (clusters.hasSiblings(cluster)) {
        pushIfStale(clusters.get(cluster, RIGHT));
        pushIfStale(clusters.get(cluster, LEFT));
      }
      pushIfStale(clusters.get(cluster, LIGHT));
      pushIfStale(clusters.get(cluster, LOWER));
      pushIfStale(clusters.get(cluster, UPPER));
    }
    stack.clear();
    rebalance(deepest, greatestDepth);
    return count;
  }

  /** Splays a cluster that was found deeper than a balanced tree would hold it. */
  void rebalance(int cluster, int depth) {
    if (depth > 2 * (32 - Integer.numberOfLeadingZeros(clusters.used())) + 8) {
      expose(cluster);
    }
  }

  private void pushIfStale(int cluster) {
    stack.addIf(cluster, clusters.stale(cluster));
  }

  /** Makes the way from the root to this node one path that ends there, with the node on top. */
  private void expose(int cluster) {
    splay(cluster, UPPER);
    int lower = clusters.get(cluster, LOWER);
    if (lower != NIL) {
      clusters.set(cluster, LOWER, NIL);
      clusters.attach(lower, LEFT, clusters.get(cluster, LIGHT));
      clusters.attach(cluster, LIGHT, lower);
      clusters.relinked(lower);
    }
    for (int path = cluster; clusters.get(path, PARENT) != NIL; ) {
      splay(path, LEFT);
      int owner = clusters.get(path, PARENT);
      splay(owner, UPPER);
      splice(owner, path);
      path = owner;
    }
    splay(cluster, UPPER);
    clusters.relinked(cluster);
    top = cluster;
  }

  /** Swaps the first light path of {@code owner} with the lower part of its own path. */
  private void splice(int owner, int path) {
    int heir = clusters.get(owner, LOWER);
    if (heir != NIL) {
      handOverSiblings(path, heir);
      clusters.relinked(heir);
    } else {
      heir = join(clusters.get(path, LEFT), clusters.get(path, RIGHT));
      clusters.set(path, LEFT, NIL);
      clusters.set(path, RIGHT, NIL);
    }
    clusters.attach(owner, LIGHT, heir);
    clusters.attach(owner, LOWER, path);
    // Both are computed by the splay that ends expose(), which rotates through every owner.
  }

  private int join(int left, int right) {
    if (left == NIL || right == NIL) {
      return left == NIL ? right : left;
    }
    clusters.set(left, PARENT, NIL);
    int last = left;
    while (clusters.get(last, RIGHT) != NIL) {
      last = clusters.get(last, RIGHT);
    }
    splay(last, LEFT);
    clusters.attach(last, RIGHT, right);
    clusters.relinked(last);
    return last;
  }

  /**
   * Splays within a path ({@code UPPER}) or among sibling paths ({@code LEFT}). Clusters that move
   * down are computed; the one that moves up is left to the caller.
   */
  private void splay(int cluster, int kind) {
    while (clusters.hangsAt(cluster, kind)) {
      int parent = clusters.get(cluster, PARENT);
      if (!clusters.hangsAt(parent, kind)) {
        rotate(cluster, kind);
      } else {
        int grandparent = clusters.get(parent, PARENT);
        boolean straight =
            (clusters.get(grandparent, kind) == parent) == (clusters.get(parent, kind) == cluster);
        rotate(straight ? parent : cluster, kind);
        rotate(cluster, kind);
        clusters.relinked(grandparent);
      }
      clusters.relinked(parent);
    }
  }

  private void rotate(int cluster, int kind) {
    int parent = clusters.get(cluster, PARENT);
    int grandparent = clusters.get(parent, PARENT);
    int side = clusters.get(parent, kind) == cluster ? kind : kind ^ 1;
    if (kind == UPPER && !clusters.hangsAt(parent, UPPER)) {
      handOverSiblings(parent, cluster);
    }
    clusters.set(cluster, PARENT, grandparent);
    if (grandparent != NIL) {
      int place = UPPER;
      while (clusters.get(grandparent, place) != parent) {
        place++;
      }
      clusters.set(grandparent, place, cluster);
    }
    clusters.attach(parent, side, clusters.get(cluster, side ^ 1));
    clusters.attach(cluster, side ^ 1, parent);
  }

  /** Only the top cluster of a path has sibling links, so they follow that role. */
  private void handOverSiblings(int from, int to) {
    for (int side = LEFT; side <= RIGHT; side++) {
      clusters.attach(to, side, clusters.get(from, side));
      clusters.set(from, side, NIL);
    }
  }
}
