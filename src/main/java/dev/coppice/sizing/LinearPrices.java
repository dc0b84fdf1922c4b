package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.UNLIMITED;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.routing.Graph;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * A graph of fixed prices on which every plan does at least as well as it does with sizes. So the
 * router's bound on it bounds all sized plans, by whichever routes.
 *
 * <p>A straight line is drawn under the steps of each link's cost, and another under those of its
 * running cost. The link keeps the line's height at no load. Its slope is paid by the customers:
 * each pays for its load along the way with the least slope. A limited supply becomes a price for
 * each unit of load, which the root gets back for the whole supply (a Lagrange multiplier).
 */
final class LinearPrices {
  private final SizedGraph graph;
  private final Flows flows;
  private final int customers;

  /** For each link, a size that it cannot be below, and a summed load that it cannot pass. */
  private final int[] smallestSize;

  private final double[] mostLoad;
  private final double supply;
  private final long[] linkCost;
  private final long[] linkProfit;
  private final long[] nodeCost;
  private final long[] nodeProfit;

  LinearPrices(SizedGraph graph, Flows flows, TreeGrower grower) {
    this.graph = graph;
    this.flows = flows;
    customers = graph.customers.cardinality();
    supply =
        graph.sourceLinks.isEmpty()
            ? supplyOf(graph.root)
            : graph.sourceLinks.stream().mapToDouble(link -> supplyOf(graph.end(link, 1))).sum();
    smallestSize = new int[graph.links];
    mostLoad = new double[graph.links];
    Arrays.fill(mostLoad, Math.min(supply, (double) Arrays.stream(graph.nodeLoad).sum()));
    limitDeadEnds();
    linkCost = new long[graph.links];
    linkProfit = new long[graph.links];
    double[] costSlope = new double[graph.links];
    double[] runningSlope = new double[graph.links];
    for (int i = 0; i < graph.links; i++) {
      int link = i;
      linkCost[link] = lineUnder(link, size -> graph.cost(link, size), costSlope);
      linkProfit[link] = -lineUnder(link, size -> -graph.profit(link, size), runningSlope);
    }
    double[] costDistance = grower.distances(link -> costSlope[link]);
    double[] runningDistance = grower.distances(link -> runningSlope[link]);
    nodeCost = new long[graph.nodes()];
    nodeProfit = new long[graph.nodes()];
    Arrays.setAll(nodeCost, v -> graph.nodeCost[v] + charge(v, costDistance[v]));
    Arrays.setAll(nodeProfit, v -> graph.nodeProfit[v] - charge(v, runningDistance[v]));
  }

  /** With the price of load that gives the lowest bound on one tree, at one rate. */
  Graph graph(RootedTree tree, Rate rate) {
    double price = supply >= UNLIMITED ? 0 : priceOfLoad(tree, SizedPlan.asDouble(rate));
    Graph fixed = new Graph(graph.nodes(), graph.root);
    for (int v = 0; v < graph.nodes(); v++) {
      long refund = v == graph.root && price > 0 ? (long) Math.ceil(price * supply) : 0;
      fixed.setNode(v, nodeProfit[v] - charge(v, price) + refund, nodeCost[v], graph.nodePin[v]);
    }
    for (int link = 0; link < graph.links; link++) {
      if (graph.sourceLinks.get(link)) {
        fixed.addSource(graph.end(link, 1));
      } else {
        fixed.addLink(
            graph.end(link, 0),
            graph.end(link, 1),
            linkCost[link],
            linkProfit[link],
            graph.pin(link));
        for (int side = 0; side < 2; side++) {
          if (graph.deadEnds.get(graph.end(link, side))) {
            fixed.setOneWay(link, graph.end(link, side));
          }
        }
      }
    }
    return fixed;
  }

  private double supplyOf(int plant) {
    return (double) flows.mostLoad(graph.supply[plant], customers);
  }

  /** Rounded down, and so small that the totals stay within their limit. */
  private long charge(int node, double price) {
    double exact = (double) graph.nodeLoad[node] * price * (1 - 1e-9);
    return Math.min((long) exact, Limits.TOTAL / 8 / graph.nodes());
  }

  /** A link into a dead end carries no more than what lies there. */
  private void limitDeadEnds() {
    int[] degree = new int[graph.nodes()];
    int[] linksXor = new int[graph.nodes()];
    for (int end = 0; end < 2 * graph.links; end++) {
      degree[graph.end(end / 2, end % 2)]++;
      linksXor[graph.end(end / 2, end % 2)] ^= end / 2;
    }
    IntList leaves = new IntList();
    for (int v = 0; v < degree.length; v++) {
      leaves.addIf(v, degree[v] == 1 && v != graph.root ? 1 : 0);
    }
    long[] beyond = new long[graph.nodes()];
    while (!leaves.isEmpty()) {
      int v = leaves.pop();
      if (degree[v] != 1) {
        continue;
      }
      int link = linksXor[v];
      int next = graph.opposite(link, v);
      // A required link may be built without the node at its end.
      if (beyond[v] == 0 && graph.pin(link) != Pin.REQUIRED) {
        smallestSize[link] = Math.min(graph.sizes() - 1, flows.smallestSize(flows.of(v)));
      }
      beyond[next] += beyond[v] + flows.of(v);
      mostLoad[link] = Math.min(mostLoad[link], (double) flows.summedLoad(beyond[v] + flows.of(v)));
      degree[v] = 0;
      linksXor[next] ^= link;
      leaves.addIf(next, --degree[next] == 1 && next != graph.root ? 1 : 0);
    }
  }

  /** Returns the line's height at no load, and stores its slope. */
  private long lineUnder(int link, IntToLongFunction amount, double[] slopes) {
    long[] least = new long[graph.sizes()];
    for (int size = least.length - 1; size >= 0; size--) {
      least[size] =
          Math.min(
              amount.applyAsLong(size), size + 1 < least.length ? least[size + 1] : Long.MAX_VALUE);
    }
    // The line passes through the right end of the first step, and under those of the others.
    long first = least[smallestSize[link]];
    double firstEnd = endOfStep(link, smallestSize[link]);
    double slope = Double.POSITIVE_INFINITY;
    for (int size = smallestSize[link] + 1;
        size < least.length && endOfStep(link, size - 1) < mostLoad[link];
        size++) {
      double further = endOfStep(link, size) - firstEnd;
      slope = further > 0 ? Math.min(slope, (double) (least[size] - first) / further) : slope;
    }
    slopes[link] =
        Double.isFinite(slope) && first > 0 ? Math.min(slope, (double) first / firstEnd) : 0;
    return first - Math.min(Math.max(0, first), (long) Math.ceil(slopes[link] * firstEnd));
  }

  private double endOfStep(int link, int size) {
    return Math.min(mostLoad[link], (double) flows.mostLoad(graph.capacities[size], customers));
  }

  /** The bound is convex in the price, so a ternary search finds its lowest point. */
  private double priceOfLoad(RootedTree tree, double rate) {
    double low = 0;
    double high = 0;
    for (int v = 0; v < graph.nodes(); v++) {
      high =
          graph.nodeLoad[v] == 0
              ? high
              : Math.max(high, (double) nodeProfit[v] / (double) graph.nodeLoad[v]);
    }
    high = Math.min(high, Limits.TOTAL / 8.0 / Math.max(1, supply));
    for (int step = 0; step < 60; step++) {
      double third = (high - low) / 3;
      if (bestSurplus(tree, rate, low + third) <= bestSurplus(tree, rate, high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return low;
  }

  private double bestSurplus(RootedTree tree, double rate, double price) {
    double[] surplus = new double[graph.nodes()];
    for (int at = tree.order.length - 1; at > 0; at--) {
      int v = tree.order[at];
      int link = tree.link[v];
      double own =
          (double) (nodeProfit[v] + linkProfit[link] - charge(v, price))
              - rate * (double) (nodeCost[v] + linkCost[link]);
      surplus[tree.parent[v]] += graph.isAllowed(link) ? Math.max(0, surplus[v] + own) : 0;
    }
    return surplus[graph.root] + price * supply;
  }
}
