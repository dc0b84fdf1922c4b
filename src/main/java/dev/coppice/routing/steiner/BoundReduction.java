package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Dijkstra.UNREACHED;

import dev.coppice.solver.Work;

/**
 * Rules out what no tree above a given value can do, by the reduced costs of a {@link DualAscent},
 * in O(m log m). An arc closes if the way from the root, through it and on to a terminal costs more
 * than the bound has to spare. A node becomes required if its remaining prize is as large.
 */
final class BoundReduction {
  private BoundReduction() {}

  /** An instance on the same arcs that keeps a best tree, if that is worth more than the floor. */
  static Instance apply(Instance instance, DualAscent ascent, long floor, Work work) {
    Arcs arcs = instance.arcs;
    work.spend(3L * instance.size());
    long[] fromRoot = Dijkstra.fromRoot(arcs, ascent.reducedCost);
    long[] onward = Dijkstra.toNearest(arcs, ascent.reducedCost, instance::isTerminal);
    long[] cost = instance.cost.clone();
    for (int arc : arcs.out) {
      long before = fromRoot[arcs.tail(arc)];
      long after = onward[arcs.head[arc]];
      if (cost[arc] == CLOSED
          || before == UNREACHED
          || after == UNREACHED
          || ascent.bound - before - ascent.reducedCost[arc] - after <= floor) {
        cost[arc] = CLOSED;
      }
    }
    boolean[] required = instance.required.clone();
    for (int v = 1; v < arcs.nodes; v++) {
      required[v] |= instance.prize[v] > 0 && ascent.bound - ascent.remainingPrize[v] <= floor;
    }
    return instance.with(cost, required);
  }
}
