package dev.coppice.sizing;

import dev.coppice.network.Pin;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A seeded network of a few nodes, and its best plan by trying every one. */
final class SmallNetwork {
  final SizedGraph graph;
  final int[] tree;
  final @Nullable Rate hurdle;

  SmallNetwork(long seed, int mostNodes, int loops, boolean diversity) {
    Random random = new Random(seed);
    int nodes = 2 + random.nextInt(mostNodes - 1);
    long unit = new long[] {1, 1_000_000, 7_777_777_777_777L}[random.nextInt(3)];
    long[] capacities =
        random.longs(1 + random.nextInt(4), 3, 45).sorted().map(c -> c * 1000).toArray();
    graph = new SizedGraph(nodes, 0, capacities);
    hurdle = random.nextBoolean() ? null : new Rate(random.nextInt(9), 1 + random.nextInt(4));
    tree = new int[nodes];
    tree[0] = -1;
    int sources = nodes > 3 && random.nextInt(4) == 0 ? 2 : 0;
    graph.setNode(0, 0, unit * (1 + random.nextInt(9)), Pin.NONE);
    for (int v = 1; v < nodes; v++) {
      boolean isCustomer = v > sources && random.nextInt(3) > 0;
      long profit = isCustomer ? random.nextInt(70) : -random.nextInt(4) / 3;
      graph.setNode(
          v,
          unit * profit,
          unit * random.nextInt(3),
          random.nextInt(14) == 0 ? Pin.REQUIRED : Pin.NONE);
      graph.setLoad(v, isCustomer ? 500L * random.nextInt(24) : 0, isCustomer);
      int first = Math.min(sources, 1);
      tree[v] =
          v <= sources
              ? graph.addSource(v)
              : link(first + random.nextInt(v - first), v, unit, random);
    }
    int last = nodes - 1;
    if (random.nextInt(6) == 0 && last > sources) {
      graph.setNode(last, unit * 50, 0, Pin.FORBIDDEN);
    }
    for (int i = 0; i < loops; i++) {
      link(1 + random.nextInt(last), 1 + random.nextInt(last), unit, random);
    }
    if (random.nextInt(3) == 0) {
      for (int plant = Math.min(sources, 1); plant <= sources; plant++) {
        graph.setSupply(plant, 1000L * random.nextInt(30));
      }
    }
    if (diversity) {
      double floor = 0.1 * (2 + random.nextInt(7));
      graph.setDiversity(
          random.nextInt(5) == 0 ? n -> n % 2 == 0 ? floor : 1 : n -> floor + (1 - floor) / n);
    }
  }

  private int link(int a, int b, long unit, Random random) {
    if (random.nextInt(10) == 0) {
      return graph.addUnsizedLink(a, b, unit * random.nextInt(5), 0, Pin.NONE);
    }
    long[] costs = new long[graph.sizes()];
    long[] profits = new long[graph.sizes()];
    for (int size = 0; size < costs.length; size++) {
      costs[size] = unit * (random.nextInt(5) + 3L * size);
      profits[size] = -unit * random.nextInt(4);
    }
    return graph.addLink(a, b, costs, profits, Pin.NONE);
  }

  /** The totals of the best plan over all choices of links and sizes; null if there is none. */
  @Nullable Rate best() {
    @Nullable Rate[] best = {null};
    for (int links = 0; links < 1 << graph.links; links++) {
      int[] linkTo = orient(links);
      if (linkTo != null) {
        eachSizing(
            linkTo,
            totals -> best[0] = best[0] == null || compare(totals, best[0]) > 0 ? totals : best[0]);
      }
    }
    return best[0];
  }

  int compare(Rate a, Rate b) {
    return hurdle == null
        ? a.compareTo(b)
        : hurdle.surplusSign(a.profit() - b.profit(), a.cost() - b.cost());
  }

  double value(Rate totals) {
    return hurdle == null
        ? SizedPlan.asDouble(totals)
        : ((double) totals.profit() - SizedPlan.asDouble(hurdle) * (double) totals.cost()) / 1e6;
  }

  /** Whether the plan can be built, with the loads, sizes and totals that it states. */
  boolean accepts(SizedPlan plan) {
    int links = 0;
    for (int v = 1; v < graph.nodes(); v++) {
      links |= plan.contains(v) ? 1 << plan.link(v) : 0;
    }
    int[] linkTo = orient(links);
    if (linkTo == null) {
      return false;
    }
    long[] loads = loads(linkTo);
    long profit = graph.nodeProfit[0];
    long cost = graph.nodeCost[0];
    boolean fits = loads[0] <= graph.supply[0];
    for (int v = 1; v < graph.nodes(); v++) {
      if (plan.contains(v)) {
        int size = Math.max(0, plan.size(v));
        fits &=
            linkTo[v] == plan.link(v)
                && loads[v] == plan.load(v)
                && holds(linkTo[v], size, v, loads);
        profit += graph.nodeProfit[v] + graph.profit(linkTo[v], size);
        cost += graph.nodeCost[v] + graph.cost(linkTo[v], size);
      }
    }
    return fits && plan.totals().equals(new Rate(profit, cost));
  }

  /** Each node's link, if these links make a tree from the root that keeps to the pins. */
  private int @Nullable [] orient(int links) {
    int[] linkTo = new int[graph.nodes()];
    Arrays.fill(linkTo, -1);
    BitSet reached = BitSet.valueOf(new long[] {1});
    for (int left = links, before = -1; left != before; ) {
      before = left;
      for (int link = 0; link < graph.links; link++) {
        int a = graph.end(link, 0);
        int b = graph.end(link, 1);
        if ((left >> link & 1) == 1 && reached.get(a) != reached.get(b)) {
          int far = reached.get(a) ? b : a;
          linkTo[far] = link;
          reached.set(far);
          left ^= 1 << link;
        }
      }
    }
    boolean valid = reached.cardinality() == Integer.bitCount(links) + 1;
    for (int v = 1; v < graph.nodes(); v++) {
      valid &= graph.nodePin[v] != (reached.get(v) ? Pin.FORBIDDEN : Pin.REQUIRED);
      valid &= !reached.get(v) || !graph.sourceLinks.get(tree[v]) || linkTo[v] == tree[v];
    }
    return valid ? linkTo : null;
  }

  private long[] loads(int[] linkTo) {
    long[] loads = new long[graph.nodes()];
    int[] counts = new int[graph.nodes()];
    for (int v = 1; v < graph.nodes(); v++) {
      for (int at = v;
          linkTo[v] >= 0 && at >= 0;
          at = at == 0 ? -1 : graph.opposite(linkTo[at], at)) {
        loads[at] += graph.nodeLoad[v];
        counts[at] += graph.customers.get(v) ? 1 : 0;
      }
    }
    for (int v = 0; v < loads.length && graph.diversity != null; v++) {
      loads[v] =
          counts[v] == 0
              ? 0
              : Math.round((double) loads[v] * graph.diversity.applyAsDouble(counts[v]));
    }
    return loads;
  }

  private boolean holds(int link, int size, int node, long[] loads) {
    return loads[node] <= graph.supply[node]
        && (graph.unsized.get(link) || loads[node] <= graph.capacities[size]);
  }

  /** Every pair of totals that the sizes can give, but for those beaten at their cost. */
  private void eachSizing(int[] linkTo, Consumer<Rate> visitor) {
    long[] loads = loads(linkTo);
    Map<Long, Long> profits = Map.of(graph.nodeCost[0], graph.nodeProfit[0]);
    for (int v = 1; v < graph.nodes(); v++) {
      Map<Long, Long> next = new TreeMap<>();
      for (int size = 0; size < graph.sizes() && linkTo[v] >= 0; size++) {
        long cost = graph.nodeCost[v] + graph.cost(linkTo[v], size);
        long profit = graph.nodeProfit[v] + graph.profit(linkTo[v], size);
        if (holds(linkTo[v], size, v, loads)) {
          profits.forEach((c, p) -> next.merge(c + cost, p + profit, Math::max));
        }
      }
      profits = linkTo[v] >= 0 ? next : profits;
    }
    if (loads[0] <= graph.supply[0]) {
      profits.forEach((cost, profit) -> visitor.accept(new Rate(profit, cost)));
    }
  }
}
