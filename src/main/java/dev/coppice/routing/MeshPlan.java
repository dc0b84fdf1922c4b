package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A plan on a {@link Mesh}, as its arcs and totals. It takes no room for what it leaves out. */
final class MeshPlan {
  final int[] arcs;
  final Rate totals;

  /** Takes the arc into each node of the plan. */
  MeshPlan(Mesh mesh, int[] arcInto) {
    this(mesh, Arrays.stream(arcInto).filter(arc -> arc != NONE));
  }

  /** The part of a tree whose places in {@code order} pass a test. */
  MeshPlan(Mesh mesh, int[] tree, int[] order, IntPredicate chosen) {
    this(mesh, IntStream.range(1, order.length).filter(chosen).map(at -> tree[order[at]]));
  }

  private MeshPlan(Mesh mesh, IntStream chosen) {
    arcs = chosen.toArray();
    long profit = mesh.nodeProfit[0];
    long cost = mesh.nodeCost[0];
    for (int arc : arcs) {
      profit += mesh.profitBy(arc);
      cost += mesh.costBy(arc);
    }
    totals = new Rate(profit, cost);
  }

  int[] arcInto(Mesh mesh) {
    int[] arcInto = mesh.arcs.emptyTree();
    for (int arc : arcs) {
      arcInto[mesh.arcs.head(arc)] = arc;
    }
    return arcInto;
  }

  /** As a tree, what is left of the plan without the arcs that a mesh bars and all beneath them. */
  int[] allowedPart(Mesh mesh) {
    int[] tree = arcInto(mesh);
    int[] order = mesh.arcs.topDown(tree);
    for (int at = 1; at < order.length; at++) {
      int arc = tree[order[at]];
      int above = mesh.arcs.tail(arc);
      if (!mesh.isAllowed(arc) || (above != 0 && tree[above] == NONE)) {
        tree[order[at]] = NONE;
      }
    }
    return tree;
  }

  BitSet arcSet() {
    BitSet set = new BitSet();
    Arrays.stream(arcs).forEach(set::set);
    return set;
  }

  /** Whether the plan keeps to a mesh's pins, which require so many nodes beside the root. */
  boolean obeys(Mesh mesh, int required) {
    int held = 0;
    for (int arc : arcs) {
      if (!mesh.isAllowed(arc)) {
        return false;
      }
      held += mesh.nodePin[mesh.arcs.head(arc)] == Pins.REQUIRED ? 1 : 0;
    }
    return held == required;
  }

  boolean hasMoreSurplus(MeshPlan other, Rate rate) {
    return rate.surplusSign(
            totals.profit() - other.totals.profit(), totals.cost() - other.totals.cost())
        > 0;
  }
}
