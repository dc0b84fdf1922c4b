package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.network.model.Limits;
import dev.coppice.routing.RoutingException.Reason;
import dev.coppice.routing.steiner.Arcs;
import dev.coppice.routing.steiner.Dijkstra;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.knapsack.Grid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The part of a {@link Graph} that the root reaches, in the form that routing works on. Nodes are
 * numbered breadth first from the root and edges are sorted, so the order of the links is
 * forgotten.
 *
 * <p>A link that earns a profit or is required can be built even if both its ends are reached in
 * other ways. It becomes a <em>link node</em>, with its amounts and a free edge to each end.
 */
final class Mesh {
  final Arcs arcs;
  final long[] nodeProfit;
  final long[] nodeCost;
  final byte[] nodePin;
  final long[] edgeProfit;
  final long[] edgeCost;

  /** What each arc adds to the amounts of its edge and its head: -1, 0 or 1. */
  private final byte[] profitAdjustment;

  private final byte[] costAdjustment;

  /** The graph's link that each edge is, or is half of. */
  final int[] linkOf;

  /** The graph's node that each node is. For a link node, the complement of its link. */
  final int[] origin;

  /** The inverse of {@link #origin}, or {@link Arcs#NONE} out of the root's reach. */
  final int[] numberOf;

  private final BitSet forbiddenEdges;

  /**
   * Arcs that are in no tree: those into a source from anywhere but the root, and those against a
   * one-way link.
   */
  private final BitSet barredArcs;

  Mesh(Graph graph) {
    forbiddenEdges = new BitSet();
    barredArcs = new BitSet();
    int[] links = sortedLinks(graph);
    int[] ends = new int[2 * links.length];
    Arrays.setAll(ends, end -> graph.ends[2 * links[end >> 1] + (end & 1)]);
    Arcs given = new Arcs(graph.nodes(), ends);
    numberOf = given.emptyTree();
    int[] order = breadthFirst(given, graph.root);
    int[] reached = inOrderOfEnds(graph, links);
    int linkNodes = (int) Arrays.stream(reached).filter(link -> hasOwnNode(graph, link)).count();
    int nodes = order.length + linkNodes;
    origin = Arrays.copyOf(order, nodes);
    nodeProfit = new long[nodes];
    nodeCost = new long[nodes];
    nodePin = new byte[nodes];
    for (int v = 0; v < order.length; v++) {
      nodeProfit[v] = graph.nodeProfit[order[v]];
      nodeCost[v] = graph.nodeCost[order[v]];
      nodePin[v] = graph.nodePin[order[v]];
    }
    linkOf = new int[reached.length + linkNodes];
    edgeProfit = new long[linkOf.length];
    edgeCost = new long[linkOf.length];
    int[] head = new int[2 * linkOf.length];
    int edge = 0;
    int linkNode = order.length;
    for (int link : reached) {
      linkOf[edge] = link;
      head[2 * edge] = numberOf[graph.ends[2 * link]];
      if (hasOwnNode(graph, link)) {
        origin[linkNode] = ~link;
        nodeProfit[linkNode] = graph.linkProfit[link];
        nodeCost[linkNode] = graph.linkCost[link];
        nodePin[linkNode] = graph.linkPin[link];
        head[2 * edge + 1] = linkNode;
        linkOf[++edge] = link;
        head[2 * edge] = linkNode++;
      } else {
        edgeProfit[edge] = graph.linkProfit[link];
        edgeCost[edge] = graph.linkCost[link];
        forbiddenEdges.set(edge, graph.linkPin[link] == Pins.FORBIDDEN);
      }
      head[2 * edge++ + 1] = numberOf[graph.ends[2 * link + 1]];
    }
    arcs = new Arcs(nodes, head);
    profitAdjustment = new byte[head.length];
    costAdjustment = new byte[head.length];
    for (int arc = 0; arc < head.length && !graph.adjustments.isEmpty(); arc++) {
      int node = origin[head[arc]];
      Rate adjustment = node < 0 ? null : graph.adjustments.get(graph.end(linkOf[arc >> 1], node));
      if (adjustment != null) {
        profitAdjustment[arc] = (byte) adjustment.profit();
        costAdjustment[arc] = (byte) adjustment.cost();
      }
    }
    barOtherWaysToSources(graph);
    barWrongWays(graph);
    checkTotal(nodeCost, edgeCost);
    checkTotal(nodeProfit, edgeProfit);
  }

  private Mesh(Mesh whole, byte[] pins, BitSet barred) {
    arcs = whole.arcs;
    nodeProfit = whole.nodeProfit;
    nodeCost = whole.nodeCost;
    nodePin = pins;
    edgeProfit = whole.edgeProfit;
    edgeCost = whole.edgeCost;
    profitAdjustment = whole.profitAdjustment;
    costAdjustment = whole.costAdjustment;
    linkOf = whole.linkOf;
    origin = whole.origin;
    numberOf = whole.numberOf;
    forbiddenEdges = whole.forbiddenEdges;
    barredArcs = (BitSet) whole.barredArcs.clone();
    barredArcs.or(barred);
  }

  private Mesh(Mesh whole, int[] nodes, int[] edges) {
    int[] head = new int[2 * edges.length];
    forbiddenEdges = new BitSet();
    barredArcs = new BitSet();
    profitAdjustment = new byte[head.length];
    costAdjustment = new byte[head.length];
    for (int own = 0; own < head.length; own++) {
      int arc = 2 * edges[own >> 1] + (own & 1);
      profitAdjustment[own] = whole.profitAdjustment[arc];
      costAdjustment[own] = whole.costAdjustment[arc];
      head[own] = Arrays.binarySearch(nodes, whole.arcs.head(arc));
      barredArcs.set(own, !whole.isAllowed(arc));
    }
    arcs = new Arcs(nodes.length, head);
    nodeProfit = Arrays.stream(nodes).mapToLong(v -> whole.nodeProfit[v]).toArray();
    nodeCost = Arrays.stream(nodes).mapToLong(v -> whole.nodeCost[v]).toArray();
    nodePin = new byte[nodes.length];
    for (int v = 0; v < nodes.length; v++) {
      nodePin[v] = whole.nodePin[nodes[v]];
    }
    edgeProfit = Arrays.stream(edges).mapToLong(edge -> whole.edgeProfit[edge]).toArray();
    edgeCost = Arrays.stream(edges).mapToLong(edge -> whole.edgeCost[edge]).toArray();
    linkOf = Arrays.stream(edges).map(edge -> whole.linkOf[edge]).toArray();
    origin = Arrays.stream(nodes).map(v -> whole.origin[v]).toArray();
    numberOf =
        Arrays.stream(whole.numberOf)
            .map(v -> Math.max(NONE, Arrays.binarySearch(nodes, v)))
            .toArray();
  }

  /** Some nodes and edges between them, both in rising order and with the root. */
  Mesh part(int[] nodes, int[] edges) {
    return new Mesh(this, nodes, edges);
  }

  /** The same mesh with other pins on its nodes, and with more arcs that no plan may use. */
  Mesh restricted(byte[] pins, BitSet barred) {
    return new Mesh(this, pins, barred);
  }

  /** The values that a plan's profit can take. */
  Grid profitGrid() {
    return Grid.of(nodeProfit)
        .with(edgeProfit, 0)
        .with(new long[] {Math.min(1, count(profitAdjustment))}, 0);
  }

  Grid costGrid() {
    return Grid.of(nodeCost)
        .with(edgeCost, 0)
        .with(new long[] {Math.min(1, count(costAdjustment))}, 0);
  }

  /** No plan earns or loses more. */
  long absoluteProfit() {
    return LongStream.concat(Arrays.stream(nodeProfit), Arrays.stream(edgeProfit))
            .map(Math::abs)
            .sum()
        + count(profitAdjustment);
  }

  /** No plan costs more. */
  long totalCost() {
    return Arrays.stream(nodeCost).sum() + Arrays.stream(edgeCost).sum() + count(costAdjustment);
  }

  int nodes() {
    return arcs.nodes();
  }

  /** Whether it has no loop, and so no choice of routes. */
  boolean isTree() {
    return arcs.count() == 2 * (nodes() - 1);
  }

  /** What a node earns when this arc enters it. */
  long profitBy(int arc) {
    return arcProfit(arc) + nodeProfit[arcs.head(arc)];
  }

  long costBy(int arc) {
    return arcCost(arc) + nodeCost[arcs.head(arc)];
  }

  /**
   * What an arc earns beside its head. It is a millionth at most, since a link that earns is a
   * node.
   */
  long arcProfit(int arc) {
    return edgeProfit[arc >> 1] + profitAdjustment[arc];
  }

  long arcCost(int arc) {
    return edgeCost[arc >> 1] + costAdjustment[arc];
  }

  /** How many amounts of arcs are adjusted. */
  double adjustments() {
    return (double) (count(profitAdjustment) + count(costAdjustment));
  }

  boolean isBarred(int arc) {
    return barredArcs.get(arc);
  }

  /** Whether a plan may hold this arc and its head. */
  boolean isAllowed(int arc) {
    return !isBarred(arc)
        && !forbiddenEdges.get(arc >> 1)
        && nodePin[arcs.head(arc)] != Pins.FORBIDDEN;
  }

  /** Adds to a tree, by shortest paths, all that a plan may hold. */
  void extendAllowed(int[] arcInto) {
    Dijkstra.extend(arcs, allowedCosts(), arcInto);
  }

  /** What each arc adds to a plan's cost, or {@link Arcs#CLOSED}. */
  long[] allowedCosts() {
    long[] cost = new long[arcs.count()];
    Arrays.setAll(cost, arc -> isAllowed(arc) ? costBy(arc) : CLOSED);
    return cost;
  }

  /** Adds every other node to a tree, beneath a forbidden node only if there is no other way. */
  void complete(int[] arcInto) {
    extendAllowed(arcInto);
    if (IntStream.range(1, nodes()).anyMatch(v -> arcInto[v] == NONE)) {
      long[] cost = new long[arcs.count()];
      Arrays.setAll(cost, arc -> isBarred(arc) ? CLOSED : costBy(arc));
      Dijkstra.extend(arcs, cost, arcInto);
    }
  }

  /** The first required node that a tree misses, or {@link Arcs#NONE}. */
  int missingRequired(int[] arcInto) {
    return IntStream.range(1, nodes())
        .filter(v -> nodePin[v] == Pins.REQUIRED && arcInto[v] == NONE)
        .findFirst()
        .orElse(NONE);
  }

  private static long count(byte[] adjustments) {
    long count = 0;
    for (byte adjustment : adjustments) {
      count += Math.abs(adjustment);
    }
    return count;
  }

  private static boolean hasOwnNode(Graph graph, int link) {
    return graph.linkPin[link] == Pins.REQUIRED
        || (graph.linkPin[link] == Pins.NONE && graph.linkProfit[link] > 0);
  }

  /** The links by their ends, and parallel ones by their amounts. */
  private static int[] sortedLinks(Graph graph) {
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(link -> graph.ends[2 * link])
            .thenComparingInt(link -> graph.ends[2 * link + 1])
            .thenComparing(link -> !graph.sourceLinks.get(link))
            .thenComparingLong(link -> graph.linkCost[link])
            .thenComparingLong(link -> ~graph.linkProfit[link])
            .thenComparingInt(link -> graph.linkPin[link]);
    return IntStream.range(0, graph.links).boxed().sorted(order).mapToInt(link -> link).toArray();
  }

  /** Fills {@link #numberOf}, and returns its inverse. */
  private int[] breadthFirst(Arcs given, int root) {
    int[] order = new int[given.nodes()];
    order[0] = root;
    numberOf[root] = 0;
    int count = 1;
    for (int at = 0; at < count; at++) {
      for (int i = 0; i < given.degree(order[at]); i++) {
        int next = given.head(given.leaving(order[at], i));
        if (numberOf[next] == NONE) {
          numberOf[next] = count;
          order[count++] = next;
        }
      }
    }
    return Arrays.copyOf(order, count);
  }

  /** The links within the root's reach, so ordered that neighbours lie close in memory. */
  private int[] inOrderOfEnds(Graph graph, int[] links) {
    return IntStream.range(0, links.length)
        .mapToLong(at -> ((long) numberOf[graph.ends[2 * links[at]]] << Integer.SIZE) | at)
        .filter(key -> key >= 0)
        .sorted()
        .mapToInt(key -> links[(int) key])
        .toArray();
  }

  private void barOtherWaysToSources(Graph graph) {
    for (int i = 0; i < arcs.degree(0); i++) {
      int arc = arcs.leaving(0, i);
      if (graph.sourceLinks.get(linkOf[arc >> 1]) && !isBarred(arc)) {
        for (int j = 0; j < arcs.degree(arcs.head(arc)); j++) {
          int in = arcs.leaving(arcs.head(arc), j) ^ 1;
          barredArcs.set(in, in != arc);
        }
      }
    }
  }

  private void barWrongWays(Graph graph) {
    for (int arc = 0; arc < arcs.count() && !graph.oneWayHeads.isEmpty(); arc++) {
      Integer head = graph.oneWayHeads.get(linkOf[arc >> 1]);
      if (head != null && head == origin[arcs.tail(arc)]) {
        barredArcs.set(arc);
      }
    }
  }

  private static void checkTotal(long[] ofNodes, long[] ofEdges) {
    long left = Limits.TOTAL;
    for (long[] amounts : new long[][] {ofNodes, ofEdges}) {
      for (long amount : amounts) {
        if (amount > left || amount < -left) {
          throw new RoutingException(Reason.TOO_LARGE, NONE, NONE);
        }
        left -= Math.abs(amount);
      }
    }
  }
}
