package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

/**
 * Contracts arcs that a best tree takes whenever it holds their tail, in nearly O(m). Such an arc
 * pays for itself, and is either the only way into its head, or the cheapest and leaves the root.
 */
final class Contraction {
  private Contraction() {}

  static void apply(Rewrite graph) {
    for (int v = 1; v < graph.nodes; v++) {
      if (graph.group(v) == v) {
        closeArcsDearerThanRoots(graph, v);
        contractOnlyWayIn(graph, v);
      }
    }
    // Backwards, prizes gather from the far end of a one-way street.
    for (int v = graph.nodes - 1; v > 0; v--) {
      if (graph.group(v) == v) {
        contractOnlyWayIn(graph, v);
      }
    }
  }

  /** A tree can always swap the arc into a node for one from the root that costs no more. */
  private static void closeArcsDearerThanRoots(Rewrite graph, int v) {
    int best = NONE;
    for (int i = graph.first[v]; i < graph.first[v + 1]; i++) {
      int in = graph.out[i] ^ 1;
      if (enters(graph, in, v)
          && graph.group(graph.head[in ^ 1]) == 0
          && (best == NONE || graph.cost[in] < graph.cost[best])) {
        best = in;
      }
    }
    for (int i = graph.first[v]; best != NONE && i < graph.first[v + 1]; i++) {
      int in = graph.out[i] ^ 1;
      if (in != best && enters(graph, in, v) && graph.cost[in] >= graph.cost[best]) {
        graph.cost[in] = CLOSED;
      }
    }
  }

  private static void contractOnlyWayIn(Rewrite graph, int v) {
    int only = NONE;
    for (int i = graph.first[v]; i < graph.first[v + 1]; i++) {
      int in = graph.out[i] ^ 1;
      if (enters(graph, in, v)) {
        if (only != NONE) {
          return;
        }
        only = in;
      }
    }
    if (only != NONE && graph.pays(only)) {
      graph.contract(only);
    }
  }

  private static boolean enters(Rewrite graph, int arc, int v) {
    return graph.cost[arc] != CLOSED
        && graph.head[arc] == v
        && graph.group(graph.head[arc ^ 1]) != v;
  }
}
