package dev.coppice.routing.steiner;

import java.util.Arrays;

/**
 * The shape of a graph, as adjacency arrays. Edge e is the two arcs 2e and 2e + 1, so {@code arc ^
 * 1} is an arc's reverse. An edge from a node to itself keeps its number but is in no node's list.
 */
public final class Arcs {
  /** In place of an arc or a node. */
  public static final int NONE = -1;

  /** The cost of an arc that no tree may use. */
  public static final long CLOSED = Long.MAX_VALUE;

  final int nodes;
  final int[] head;

  /** The arcs that leave v are {@code out[first[v]]} up to {@code out[first[v + 1] - 1]}. */
  final int[] first;

  final int[] out;

  /** Takes the node that each arc points to. The array is not copied. */
  public Arcs(int nodes, int[] head) {
    this.nodes = nodes;
    this.head = head;
    first = new int[nodes + 1];
    for (int arc = 0; arc < head.length; arc++) {
      if (head[arc] != head[arc ^ 1]) {
        first[head[arc]]++;
      }
    }
    for (int v = 0; v < nodes; v++) {
      first[v + 1] += first[v];
    }
    out = new int[first[nodes]];
    for (int arc = head.length - 1; arc >= 0; arc--) {
      if (head[arc] != head[arc ^ 1]) {
        out[--first[head[arc ^ 1]]] = arc;
      }
    }
  }

  public int nodes() {
    return nodes;
  }

  public int count() {
    return head.length;
  }

  public int head(int arc) {
    return head[arc];
  }

  public int tail(int arc) {
    return head[arc ^ 1];
  }

  public int degree(int node) {
    return first[node + 1] - first[node];
  }

  /** One of the arcs that leave a node, for an index below its degree. */
  public int leaving(int node, int index) {
    return out[first[node] + index];
  }

  /** A tree of the root alone, as the arc into each node. */
  public int[] emptyTree() {
    int[] arcInto = new int[nodes];
    Arrays.fill(arcInto, NONE);
    return arcInto;
  }

  /** The nodes of a tree, each before its children. The root, node 0, is first. */
  public int[] topDown(int[] arcInto) {
    int[] children = new int[nodes];
    int size = 1;
    for (int v = 1; v < nodes; v++) {
      if (arcInto[v] != NONE) {
        children[tail(arcInto[v])]++;
        size++;
      }
    }
    int[] order = new int[size];
    for (int leaf = nodes - 1; leaf > 0; leaf--) {
      for (int v = leaf; v != 0 && arcInto[v] != NONE && children[v] == 0; ) {
        order[--size] = v;
        children[v] = NONE;
        v = tail(arcInto[v]);
        children[v]--;
      }
    }
    if (size != 1) {
      throw new IllegalArgumentException("the arcs hold a cycle");
    }
    return order;
  }
}
