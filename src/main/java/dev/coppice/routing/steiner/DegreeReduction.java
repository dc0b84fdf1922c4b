package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;

import dev.coppice.solver.IntList;

/**
 * The degree tests for Steiner problems, in O(m). A leaf is folded into its neighbour if it pays
 * for its arc, and dropped if not. A node with two edges and no prize is bypassed. Service drops
 * and the bends of streets vanish here. It must be the first to edit its {@link Rewrite}.
 */
final class DegreeReduction {
  private final Rewrite graph;
  private final int[] degree;

  /** Where each arc stands in the adjacency array. */
  private final int[] slot;

  private final IntList pending = new IntList();

  private DegreeReduction(Rewrite graph) {
    this.graph = graph;
    degree = new int[graph.nodes];
    slot = new int[graph.head.length];
    for (int v = 0; v < graph.nodes; v++) {
      for (int i = graph.first[v]; i < graph.first[v + 1]; i++) {
        slot[graph.out[i]] = i;
        degree[v] += graph.isLive(graph.out[i]) ? 1 : 0;
      }
    }
  }

  static void apply(Rewrite graph) {
    DegreeReduction reduction = new DegreeReduction(graph);
    for (int v = graph.nodes - 1; v > 0; v--) {
      reduction.test(v);
      while (!reduction.pending.isEmpty()) {
        reduction.test(reduction.pending.pop());
      }
    }
  }

  private void test(int v) {
    boolean leaf = degree[v] == 1;
    if (v == 0 || !(leaf || (degree[v] == 2 && graph.prize[v] == 0 && !graph.required[v]))) {
      return;
    }
    degree[v] = 0;
    int at = nextLive(graph.first[v]);
    int arc = graph.out[at];
    if (!leaf) {
      bypass(v, arc, graph.out[nextLive(at + 1)]);
      return;
    }
    if (graph.pays(arc ^ 1)) {
      graph.contract(arc ^ 1);
    } else {
      graph.closeEdge(arc);
    }
    loseEdge(graph.head[arc]);
  }

  private int nextLive(int from) {
    int at = from;
    while (!graph.isLive(graph.out[at])) {
      at++;
    }
    return at;
  }

  /** The edge of {@code kept} is stretched to the far end of {@code dropped}. Both leave v. */
  private void bypass(int v, int kept, int dropped) {
    int near = graph.head[kept];
    int far = graph.head[dropped];
    append(kept ^ 1, dropped, v);
    append(kept, dropped ^ 1, v);
    graph.closeEdge(dropped);
    graph.head[kept ^ 1] = far;
    slot[kept] = slot[dropped ^ 1];
    graph.out[slot[kept]] = kept;
    if (near == far || !graph.isLive(kept)) {
      graph.closeEdge(kept);
      loseEdge(near);
      loseEdge(far);
    }
  }

  private void append(int arc, int other, int between) {
    if (graph.cost[arc] == CLOSED || graph.cost[other] == CLOSED) {
      graph.cost[arc] = CLOSED;
    } else {
      graph.cost[arc] += graph.cost[other];
      int rest = graph.expansion.join(graph.nodeBundle[between], graph.arcBundle[other]);
      graph.arcBundle[arc] = graph.expansion.join(graph.arcBundle[arc], rest);
    }
  }

  private void loseEdge(int v) {
    degree[v]--;
    pending.add(v);
  }
}
