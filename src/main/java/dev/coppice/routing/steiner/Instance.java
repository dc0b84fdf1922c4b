package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;

/**
 * A rooted prize-collecting Steiner arborescence problem: find the tree of arcs out of node 0 that
 * holds every required node and has the greatest value. A tree's value is a constant, plus the
 * prizes of its nodes, less the costs of its arcs.
 *
 * <p>No cost or prize is negative, the root and the required nodes have no prize, and no arc into
 * the root is open.
 */
public final class Instance {
  /** The absolute weights of any one tree may add up to 2 to this power, with no overflow. */
  public static final int WEIGHT_BITS = 58;

  final Arcs arcs;
  final long[] cost;
  final long[] prize;
  final boolean[] required;
  final long constant;

  /**
   * Takes weights of any sign, and changes the arrays in place. A tree enters each of its nodes
   * once, so adding one amount to a node's prize and to every arc into it changes no tree's value.
   */
  public Instance(Arcs arcs, long[] cost, long[] prize, boolean[] required, long constant) {
    this.arcs = arcs;
    this.cost = cost;
    this.prize = prize;
    this.required = required;
    required[0] = true;
    long certain = constant;
    for (int v = 0; v < arcs.nodes; v++) {
      long shift = Math.min(0, prize[v]);
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        if (v == 0) {
          cost[arcs.out[i] ^ 1] = CLOSED;
        }
        shift = Math.min(shift, cost[arcs.out[i] ^ 1]);
      }
      if (v > 0 && shift < 0) {
        prize[v] -= shift;
        for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
          int in = arcs.out[i] ^ 1;
          cost[in] = cost[in] == CLOSED ? CLOSED : cost[in] - shift;
        }
      }
      if (required[v]) {
        certain += prize[v];
        prize[v] = 0;
      }
    }
    this.constant = certain;
  }

  /** The same graph with other arcs open, or other nodes required. */
  Instance with(long[] otherCost, boolean[] otherRequired) {
    return new Instance(arcs, otherCost, prize.clone(), otherRequired, constant);
  }

  /** Whether a node is worth reaching for its own sake. */
  boolean isTerminal(int node) {
    return node != 0 && (required[node] || prize[node] > 0);
  }

  /** Nodes and arcs together: the work of one pass over the graph. */
  int size() {
    return arcs.nodes + arcs.out.length;
  }

  int openArcs() {
    int open = 0;
    for (int arc : arcs.out) {
      open += cost[arc] == CLOSED ? 0 : 1;
    }
    return open;
  }
}
