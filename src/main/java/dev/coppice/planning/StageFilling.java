package dev.coppice.planning;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Tree;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Limit;
import dev.coppice.solver.knapsack.Selection;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.util.Arrays;

/**
 * Reorders plain stages so that each spends its money well, by a knapsack over what is not yet
 * built. Nodes are named by their places in the plain order. When the work is spent, that order
 * takes what is left.
 */
final class StageFilling {
  /** How a stage shares its money between the knapsack and the plain order. */
  enum Method {
    /** The knapsack chooses. That is best for the stage itself, but may put off a long way in. */
    GREEDY,
    /** The same, and what is left over makes a start on the next nodes in order. */
    GREEDY_THEN_AHEAD,
    /** The plain stage comes first and the knapsack spends the rest, so it is never behind. */
    TOP_UP
  }

  /** The work for each node of laying out what is not yet built. */
  private static final int LAYOUT_WORK = 10;

  /** A knapsack may use one such part of the work that is left. */
  private static final int WORK_PARTS = 4;

  private final StageOrder plain;
  private final Work work;
  private final int[] parent;
  private final boolean[] built;
  private final IntList order = new IntList();
  private final IntList cuts = new IntList();

  /** The first place that is not built. */
  private int next;

  /** What the stage in hand may still spend. */
  private long money;

  StageFilling(
      SolvedTree solved, StageOrder plain, int[] plainEnds, long budget, Method method, Work work) {
    this.plain = plain;
    this.work = work;
    int[] placeOf = new int[plain.nodes.size()];
    parent = new int[plain.earningEnd];
    for (int at = 1; at < parent.length; at++) {
      placeOf[plain.node[at]] = at;
      parent[at] = placeOf[solved.parentOf(plain.node[at])];
    }
    built = new boolean[plain.earningEnd];
    // The root, the required nodes and what is free come first, as in the plain stages.
    int settled = method == Method.TOP_UP ? plain.earningEnd : plain.stepEnd[0];
    for (int stage = 1; next < plain.earningEnd; stage++) {
      cuts.add(order.size());
      money = budget;
      while (next < settled && next < plainEnds[stage]) {
        build(next);
      }
      if (next >= plain.stepEnd[0]) {
        fill(method);
      }
    }
    Arrays.stream(plainEnds).filter(end -> end >= plain.earningEnd).forEach(cuts::add);
    Arrays.stream(plain.node, plain.earningEnd, plain.size).forEach(order::add);
  }

  /** The tree's nodes in their new order. */
  int[] nodes() {
    return order.toArray();
  }

  /** The places in that order at which stages start. */
  IntList cuts() {
    return cuts;
  }

  private void fill(Method method) {
    spendWell();
    if (method == Method.TOP_UP) {
      return;
    }
    if (order.size() == cuts.get(cuts.size() - 1)) {
      // Nothing that earns is within one stage's reach, so this one builds towards it.
      build(next);
      while (next < built.length && cost(next) <= Math.max(0, money)) {
        build(next);
      }
      spendWell();
    } else if (method == Method.GREEDY_THEN_AHEAD || work.isSpent()) {
      while (next < built.length && cost(next) <= money && profit(next) >= 0) {
        build(next);
      }
    }
  }

  private void spendWell() {
    if (money <= 0 || work.isSpent()) {
      return;
    }
    work.spend((long) LAYOUT_WORK * (built.length - next));
    int size = 1 + built.length - order.size();
    int[] place = new int[size];
    int[] parents = new int[size];
    long[] profits = new long[size];
    long[] costs = new long[size];
    // All that is built is the root, which must cost something.
    costs[0] = 1;
    int[] number = new int[built.length - next];
    for (int at = next, v = 1; at < built.length; at++) {
      if (!built[at]) {
        number[at - next] = v;
        place[v] = at;
        parents[v] = built[parent[at]] ? 0 : number[parent[at] - next];
        profits[v] = profit(at);
        costs[v++] = cost(at);
      }
    }
    Selection chosen =
        new TreeKnapsack(new Tree(parents, profits, costs))
            .solve(Limit.budget(money + 1), work.part(work.left() / WORK_PARTS));
    for (int v = 1; v < size && chosen != null; v++) {
      if (chosen.contains(v)) {
        build(place[v]);
      }
    }
  }

  private void build(int place) {
    built[place] = true;
    order.add(plain.node[place]);
    money -= cost(place);
    while (next < built.length && built[next]) {
      next++;
    }
  }

  private long profit(int place) {
    return plain.nodes.profit(plain.node[place]);
  }

  private long cost(int place) {
    return plain.nodes.cost(plain.node[place]);
  }
}
