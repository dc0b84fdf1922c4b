package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;

import java.util.Arrays;

/** A tree of a {@link SizedGraph}'s links. It never changes. */
final class RootedTree {
  /**
   * The link by which each node hangs; {@code NONE} for the root and for nodes outside the tree.
   */
  final int[] link;

  final int[] parent;

  /** The tree's nodes, parents first. */
  final int[] order;

  private final int[] firstChild;
  private final int[] nextSibling;

  RootedTree(SizedGraph graph, int[] link) {
    this.link = link;
    parent = new int[link.length];
    firstChild = new int[link.length];
    nextSibling = new int[link.length];
    Arrays.fill(firstChild, NONE);
    for (int v = link.length - 1; v >= 0; v--) {
      parent[v] = link[v] == NONE ? NONE : graph.opposite(link[v], v);
      if (parent[v] != NONE) {
        nextSibling[v] = firstChild[parent[v]];
        firstChild[parent[v]] = v;
      }
    }
    int[] reached = new int[link.length];
    reached[0] = graph.root;
    int count = 1;
    for (int at = 0; at < count; at++) {
      for (int child = firstChild(reached[at]); child != NONE; child = nextSibling(child)) {
        reached[count++] = child;
      }
    }
    order = Arrays.copyOf(reached, count);
  }

  int firstChild(int node) {
    return firstChild[node];
  }

  int nextSibling(int node) {
    return nextSibling[node];
  }
}
