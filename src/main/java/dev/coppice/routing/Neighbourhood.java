package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.CLOSED;

import dev.coppice.routing.steiner.Arcs;
import dev.coppice.routing.steiner.Dijkstra;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A part of a mesh around a plan, as a mesh of its own. It is searched many times faster than the
 * whole.
 */
final class Neighbourhood {
  final Mesh part;

  /** The plan, as a tree of the part. */
  final int[] start;

  private final Mesh whole;

  /** The whole's edge that each edge of the part is. */
  private final int[] edges;

  /**
   * Holds some plans, the first of which is the start, and so many more nodes that lie nearest to
   * them.
   */
  Neighbourhood(Mesh whole, List<MeshPlan> plans, int more) {
    this.whole = whole;
    Arcs arcs = whole.arcs;
    long[] cost = whole.allowedCosts();
    for (MeshPlan plan : plans) {
      Arrays.stream(plan.arcs).forEach(arc -> cost[arc] = 0);
    }
    long[] distance = Dijkstra.fromRoot(arcs, cost);
    long[] sorted =
        Arrays.stream(distance).filter(d -> d > 0 && d != CLOSED).sorted().limit(more).toArray();
    long radius = sorted.length == 0 ? 0 : sorted[sorted.length - 1];
    int[] nodes = IntStream.range(0, arcs.nodes()).filter(v -> distance[v] <= radius).toArray();
    edges =
        IntStream.range(0, arcs.count() / 2)
            .filter(
                edge ->
                    Math.max(distance[arcs.head(2 * edge)], distance[arcs.tail(2 * edge)])
                        <= radius)
            .toArray();
    part = whole.part(nodes, edges);
    start = part.arcs.emptyTree();
    for (int arc : plans.get(0).arcs) {
      int own = 2 * Arrays.binarySearch(edges, arc >> 1) + (arc & 1);
      start[part.arcs.head(own)] = own;
    }
  }

  /** A plan of the part, as a tree of the whole. */
  int[] treeOf(MeshPlan plan) {
    int[] tree = whole.arcs.emptyTree();
    for (int own : plan.arcs) {
      int arc = 2 * edges[own >> 1] + (own & 1);
      tree[whole.arcs.head(arc)] = arc;
    }
    return tree;
  }
}
