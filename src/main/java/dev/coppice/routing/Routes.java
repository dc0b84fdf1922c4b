package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tree of a graph's links that holds every node which the root reaches. */
public final class Routes {
  private final Graph graph;
  private final int[] parentLink;
  private final int[] ownNodeFrom;
  private final @Nullable RouteQuality quality;

  Routes(Graph graph, Mesh mesh, int[] tree, TreePlan plan, @Nullable RouteQuality quality) {
    this.graph = graph;
    this.quality = quality;
    parentLink = new int[graph.nodes()];
    ownNodeFrom = new int[graph.links];
    Arrays.fill(parentLink, NONE);
    Arrays.fill(ownNodeFrom, NONE);
    // Link nodes are numbered last, so each is seen before the node beneath it.
    for (int v = mesh.nodes() - 1; v > 0; v--) {
      int link = mesh.linkOf[tree[v] >> 1];
      int parent = mesh.arcs.tail(tree[v]);
      if (mesh.origin[v] < 0) {
        ownNodeFrom[link] = mesh.origin[parent];
      } else {
        parentLink[mesh.origin[v]] = link;
        if (plan.contains(v) || !plan.contains(parent)) {
          ownNodeFrom[link] = NONE;
        }
      }
    }
  }

  /** The link by which a node hangs, or -1 for the root and for nodes out of its reach. */
  public int parentLink(int node) {
    return parentLink[node];
  }

  /** The other end of the {@link #parentLink}, or -1. */
  public int parent(int node) {
    return parentLink[node] == NONE ? NONE : graph.opposite(parentLink[node], node);
  }

  /**
   * The end from which a link hangs as a node of its own, or -1. That happens to a link that earns
   * or is required, when its other end is reached in another way, or when the plan holds the link
   * but not that end. In the second case the end hangs beneath the link's node.
   */
  public int ownNodeFrom(int link) {
    return ownNodeFrom[link];
  }

  /** Only routes for a ratio or a hurdle have this. */
  public RouteQuality quality() {
    return Objects.requireNonNull(quality);
  }
}
