package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;

import dev.coppice.network.Pin;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;

/** Grows trees that span a graph and respect its pins. */
final class TreeGrower {
  /** A way to a node. Required links go first, and forbidden ones last. */
  private record Offer(int rank, double key, int node, int link) implements Comparable<Offer> {
    @Override
    public int compareTo(Offer other) {
      int order = rank != other.rank ? rank - other.rank : Double.compare(key, other.key);
      return order != 0 ? order : Integer.compare(link, other.link);
    }
  }

  private static final int SOURCE = 0;
  private static final int REQUIRED = 1;
  private static final int ALLOWED = 2;
  private static final int FORBIDDEN = 3;

  private final SizedGraph graph;

  /** The links at node v are those of {@code incident} from {@code first[v]} to the next node's. */
  private final int[] first;

  private final int[] incident;

  TreeGrower(SizedGraph graph) {
    this.graph = graph;
    first = new int[graph.nodes() + 1];
    incident = new int[2 * graph.links];
    for (int end = 0; end < incident.length; end++) {
      first[graph.end(end / 2, end % 2)]++;
    }
    Arrays.parallelPrefix(first, Integer::sum);
    for (int end = incident.length - 1; end >= 0; end--) {
      incident[--first[graph.end(end / 2, end % 2)]] = end / 2;
    }
  }

  /**
   * Grows a tree from the root, each time by the link with the least price plus a share of the
   * price of the way to it. A share of 0 gives Prim's cheapest tree, and 1 Dijkstra's shortest
   * paths.
   */
  RootedTree grow(IntToDoubleFunction price, double share) {
    return grow(price, share, true, new double[graph.nodes()]);
  }

  /** The price of the cheapest way that a plan could take to each node. */
  double[] distances(IntToDoubleFunction price) {
    double[] distance = new double[graph.nodes()];
    grow(price, 1, false, distance);
    return distance;
  }

  private RootedTree grow(
      IntToDoubleFunction price, double share, boolean requiredFirst, double[] distance) {
    int[] linkTo = new int[graph.nodes()];
    Arrays.fill(linkTo, NONE);
    boolean[] reached = new boolean[graph.nodes()];
    PriorityQueue<Offer> offers = new PriorityQueue<>();
    offers.add(new Offer(SOURCE, 0, graph.root, NONE));
    while (!offers.isEmpty()) {
      Offer offer = offers.remove();
      int v = offer.node;
      if (reached[v]) {
        continue;
      }
      reached[v] = true;
      linkTo[v] = offer.link;
      if (offer.link != NONE) {
        distance[v] = offer.key + (1 - share) * distance[graph.opposite(offer.link, v)];
      }
      for (int at = first[v]; at < first[v + 1] && !graph.deadEnds.get(v); at++) {
        int link = incident[at];
        int next = graph.opposite(link, v);
        if (!reached[next]) {
          int rank =
              offer.rank == FORBIDDEN && !graph.sourceLinks.get(link)
                  ? FORBIDDEN
                  : rank(link, requiredFirst);
          offers.add(new Offer(rank, share * distance[v] + price.applyAsDouble(link), next, link));
        }
      }
    }
    return new RootedTree(graph, linkTo);
  }

  private int rank(int link, boolean requiredFirst) {
    if (graph.sourceLinks.get(link)) {
      return SOURCE;
    }
    if (!graph.isAllowed(link)) {
      return FORBIDDEN;
    }
    return requiredFirst && graph.pin(link) == Pin.REQUIRED ? REQUIRED : ALLOWED;
  }
}
