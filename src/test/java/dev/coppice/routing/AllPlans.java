package dev.coppice.routing;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/** Brute force: tries every link, or none, as the way into each node of a small graph. */
final class AllPlans {
  /** The totals of a best plan, or null if the pins allow none. */
  Rate best;

  /** The totals of every plan. */
  final Set<Rate> totals = new LinkedHashSet<>();

  /** The nodes that are in some plan, were nothing required. */
  final boolean[] allowed;

  private final Graph graph;
  private final Rate hurdle;
  private final int[] wayIn;

  AllPlans(Graph graph, Rate hurdle) {
    this.graph = graph;
    this.hurdle = hurdle;
    wayIn = new int[graph.nodes()];
    allowed = new boolean[graph.nodes()];
    if (graph.nodePin[graph.root] != Pins.FORBIDDEN) {
      chooseWayIn(0);
    }
  }

  static int compare(Rate a, Rate b, Rate hurdle) {
    return hurdle == null ? a.compareTo(b) : surplus(a, hurdle).compareTo(surplus(b, hurdle));
  }

  /** In the terms of {@link RouteQuality}. */
  static double value(Rate totals, Rate hurdle) {
    BigDecimal above =
        hurdle == null
            ? BigDecimal.valueOf(totals.profit())
            : new BigDecimal(surplus(totals, hurdle), 6);
    long below = hurdle == null ? totals.cost() : hurdle.cost();
    return above.divide(BigDecimal.valueOf(below), MathContext.DECIMAL128).doubleValue();
  }

  private static BigInteger surplus(Rate totals, Rate hurdle) {
    return BigInteger.valueOf(totals.profit())
        .multiply(BigInteger.valueOf(hurdle.cost()))
        .subtract(BigInteger.valueOf(totals.cost()).multiply(BigInteger.valueOf(hurdle.profit())));
  }

  private void chooseWayIn(int v) {
    if (v == wayIn.length) {
      judgeTree();
      return;
    }
    wayIn[v] = -1;
    chooseWayIn(v + 1);
    boolean isSource = graph.sourceLinks.stream().anyMatch(link -> touches(link, v));
    for (int link = 0; link < graph.links && v != graph.root; link++) {
      if (touches(link, v)
          && graph.sourceLinks.get(link) == isSource
          && graph.linkPin[link] != Pins.FORBIDDEN
          && graph.nodePin[v] != Pins.FORBIDDEN) {
        wayIn[v] = link;
        chooseWayIn(v + 1);
      }
    }
  }

  private boolean touches(int link, int v) {
    return graph.ends[2 * link] == v || graph.ends[2 * link + 1] == v;
  }

  private boolean isIn(int node) {
    int v = node;
    for (int step = 0; step < wayIn.length && wayIn[v] >= 0; step++) {
      v = graph.opposite(wayIn[v], v);
    }
    return v == graph.root;
  }

  private void judgeTree() {
    long profit = 0;
    long cost = 0;
    boolean complete = true;
    for (int v = 0; v < wayIn.length; v++) {
      if (isIn(v)) {
        allowed[v] = true;
        profit += graph.nodeProfit[v];
        cost += graph.nodeCost[v];
      } else if (wayIn[v] >= 0) {
        return;
      } else {
        complete &= graph.nodePin[v] != Pins.REQUIRED;
      }
    }
    if (complete) {
      chooseLinks(0, profit, cost);
    }
  }

  private void chooseLinks(int link, long profit, long cost) {
    if (link == graph.links) {
      Rate plan = new Rate(profit, cost);
      totals.add(plan);
      best = best == null || compare(plan, best, hurdle) > 0 ? plan : best;
      return;
    }
    boolean inTree = Arrays.stream(wayIn).anyMatch(way -> way == link);
    boolean required = graph.linkPin[link] == Pins.REQUIRED;
    boolean earns = graph.linkPin[link] == Pins.NONE && graph.linkProfit[link] > 0;
    boolean touched = isIn(graph.ends[2 * link]) || isIn(graph.ends[2 * link + 1]);
    if (inTree || (touched && (required || earns))) {
      chooseLinks(link + 1, profit + graph.linkProfit[link], cost + graph.linkCost[link]);
    }
    if (!inTree && !required) {
      chooseLinks(link + 1, profit, cost);
    }
  }
}
