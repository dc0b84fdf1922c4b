package dev.coppice.sizing;

import dev.coppice.solver.Rate;

/**
 * Profit less a rate times cost, for each node and each link, as integers whose sums cannot
 * overflow. They keep 60 bits of the network's total. Each is rounded up by at most one unit, and
 * never by nothing, so that bounds stay true and the larger of two equal plans wins.
 */
final class Surpluses {
  /** The surplus of a link that no size can serve. */
  static final long IMPOSSIBLE = Long.MIN_VALUE;

  private static final int BITS = 60;

  final Rate rate;
  private final int shift;
  private final int columns;
  private final long[] ofNodes;
  private final long[] ofLinks;

  Surpluses(SizedGraph graph, Rate rate) {
    this.rate = rate;
    double[] totals = graph.greatestTotals();
    double total = totals[0] * (double) rate.cost() + totals[1] * Math.abs((double) rate.profit());
    shift = BITS - 1 - Math.getExponent(Math.max(1, total));
    ofNodes = new long[graph.nodes()];
    for (int v = 0; v < ofNodes.length; v++) {
      ofNodes[v] = scaled(graph.nodeProfit[v], graph.nodeCost[v]);
    }
    columns = graph.sizes() + 1;
    ofLinks = new long[graph.links * columns];
    for (int link = 0; link < graph.links; link++) {
      long best =
          graph.unsized.get(link) ? scaled(graph.profit(link, 0), graph.cost(link, 0)) : IMPOSSIBLE;
      ofLinks[link * columns + graph.sizes()] = best;
      for (int size = graph.sizes() - 1; size >= 0; size--) {
        best = Math.max(best, scaled(graph.profit(link, size), graph.cost(link, size)));
        ofLinks[link * columns + size] = best;
      }
    }
  }

  long ofNode(int node) {
    return ofNodes[node];
  }

  /** At the best size from this one up, which may be one past the last. */
  long ofLink(int link, int smallestSize) {
    return ofLinks[link * columns + smallestSize];
  }

  double inMillionths(double surplus) {
    return Math.scalb(surplus, -shift) / (double) rate.cost();
  }

  private long scaled(long profit, long cost) {
    long earned = profit * rate.cost();
    long charged = cost * rate.profit();
    long low = earned - charged;
    if (shift >= 0) {
      return (low << shift) + 1;
    }
    long high =
        Math.multiplyHigh(profit, rate.cost())
            - Math.multiplyHigh(cost, rate.profit())
            - (Long.compareUnsigned(earned, charged) < 0 ? 1 : 0);
    int down = -shift;
    return (down >= Long.SIZE ? high >> (down - Long.SIZE) : (high << -down) | (low >>> down)) + 1;
  }
}
