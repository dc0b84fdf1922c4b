package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.steiner.Arcs;
import java.util.function.IntPredicate;

/** Finds in a {@link Mesh} the arcs of trees that callers give in terms of their {@link Graph}. */
final class GivenTrees {
  private GivenTrees() {}

  /** The part of a tree of parent links that hangs from the root and that a plan may hold. */
  static int[] allowedPart(Mesh mesh, int[] parentLink) {
    Arcs arcs = mesh.arcs;
    int[] tree = arcs.emptyTree();
    int[] order = new int[mesh.nodes()];
    int count = 1;
    for (int at = 0; at < count; at++) {
      for (int i = 0; i < arcs.degree(order[at]); i++) {
        int arc = arcs.leaving(order[at], i);
        int next = arcs.head(arc);
        int child = mesh.origin[farEnd(mesh, arc)];
        if (next != 0
            && tree[next] == NONE
            && mesh.isAllowed(arc)
            && parentLink[child] == mesh.linkOf[arc >> 1]) {
          tree[next] = arc;
          order[count++] = next;
        }
      }
    }
    return tree;
  }

  /**
   * The preferred arc into each node, or {@link Arcs#NONE}. They need not form a tree. Of parallel
   * links it takes the one in the routed tree, or else the cheapest.
   */
  static int[] preferredArcs(Mesh mesh, int[] parentNode, int[] ownNodeFrom, int[] routed) {
    Arcs arcs = mesh.arcs;
    int[] preferred = arcs.emptyTree();
    for (int v = 1; v < mesh.nodes(); v++) {
      int origin = mesh.origin[v];
      int parent = origin >= 0 ? parentNode[origin] : ownNodeFrom[~origin];
      IntPredicate fits = in -> !mesh.isBarred(in) && mesh.origin[farEnd(mesh, in ^ 1)] == parent;
      // A link that earns was the way in unless it had a node of its own.
      IntPredicate unhung = fits.and(in -> ownNodeFrom[mesh.linkOf[in >> 1]] == NONE);
      int arc = arcInto(arcs, v, routed, unhung.and(in -> mesh.origin[arcs.tail(in)] < 0));
      arc = arc != NONE ? arc : arcInto(arcs, v, routed, unhung.and(mesh::isAllowed));
      arc = arc != NONE ? arc : arcInto(arcs, v, routed, fits);
      if (arc != NONE) {
        preferred[v] = arc;
        if (mesh.origin[arcs.tail(arc)] < 0) {
          preferred[arcs.tail(arc)] = otherHalf(arcs, arc ^ 1) ^ 1;
        }
      }
    }
    return preferred;
  }

  private static int arcInto(Arcs arcs, int v, int[] routed, IntPredicate fits) {
    if (fits.test(routed[v])) {
      return routed[v];
    }
    for (int i = 0; i < arcs.degree(v); i++) {
      if (fits.test(arcs.leaving(v, i) ^ 1)) {
        return arcs.leaving(v, i) ^ 1;
      }
    }
    return NONE;
  }

  /** Where an arc leads, looking through a link node. */
  private static int farEnd(Mesh mesh, int arc) {
    int next = mesh.arcs.head(arc);
    return mesh.origin[next] >= 0 ? next : mesh.arcs.head(otherHalf(mesh.arcs, arc));
  }

  /** The arc that carries on from the link node which this one enters. */
  private static int otherHalf(Arcs arcs, int arc) {
    int node = arcs.head(arc);
    return arcs.leaving(node, 0) ^ arcs.leaving(node, 1) ^ arc ^ 1;
  }
}
