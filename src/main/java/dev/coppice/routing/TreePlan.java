package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.network.model.Amounts;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The best plan within one tree of a {@link Mesh}, from the exact tree solver. */
final class TreePlan {
  /** The plan, as the arc into each of its nodes. */
  final int[] arcInto;

  final Rate totals;
  private final @Nullable Rate hurdle;
  private final long absoluteProfit;

  /** The tree need not be whole, but must hold every required node, beneath nothing forbidden. */
  TreePlan(Mesh mesh, int[] tree, @Nullable Rate hurdle) {
    this.hurdle = hurdle;
    int[] order = mesh.arcs.topDown(tree);
    Tree exact = forSolver(mesh, tree, order);
    Plan plan = hurdle == null ? Algorithm.AUTO.solve(exact) : Decision.hurdle(exact, hurdle);
    totals = plan.totals();
    arcInto = mesh.arcs.emptyTree();
    long sum = Math.abs(mesh.nodeProfit[0]);
    for (int i = 1; i < order.length; i++) {
      if (plan.contains(i)) {
        arcInto[order[i]] = tree[order[i]];
        sum += Math.abs(mesh.profitBy(tree[order[i]]));
      }
    }
    absoluteProfit = sum;
  }

  /** A plan that was chosen for a limit, where the frontier's slope is this rate. */
  TreePlan(Mesh mesh, MeshPlan plan, Rate rate) {
    hurdle = rate;
    totals = plan.totals;
    arcInto = plan.arcInto(mesh);
    absoluteProfit =
        Math.abs(mesh.nodeProfit[0])
            + Arrays.stream(plan.arcs).mapToLong(arc -> Math.abs(mesh.profitBy(arc))).sum();
  }

  /** A tree in the solver's form, with its pins applied. Its node i is {@code order[i]}. */
  static Tree forSolver(Mesh mesh, int[] tree, int[] order) {
    int[] position = new int[mesh.nodes()];
    int[] parent = new int[order.length];
    long[] profit = new long[order.length];
    long[] cost = new long[order.length];
    byte[] pins = new byte[order.length];
    parent[0] = NONE;
    profit[0] = mesh.nodeProfit[0];
    cost[0] = mesh.nodeCost[0];
    for (int i = 1; i < order.length; i++) {
      int arc = tree[order[i]];
      position[order[i]] = i;
      parent[i] = position[mesh.arcs.tail(arc)];
      profit[i] = mesh.profitBy(arc);
      cost[i] = mesh.costBy(arc);
      pins[i] = mesh.isAllowed(arc) ? mesh.nodePin[order[i]] : Pins.FORBIDDEN;
    }
    return new Tree(parent, profit, cost).pinned(pins);
  }

  BitSet arcSet() {
    BitSet set = new BitSet();
    Arrays.stream(arcInto).filter(arc -> arc != NONE).forEach(set::set);
    return set;
  }

  boolean contains(int node) {
    return node == 0 || arcInto[node] != NONE;
  }

  boolean isBetterThan(TreePlan other) {
    return hurdle == null
        ? totals.compareTo(other.totals) > 0
        : surplus(hurdle).compareTo(other.surplus(hurdle)) > 0;
  }

  /** The hurdle, or else the plan's own ratio. */
  double rate() {
    return asDouble(hurdle == null ? totals : hurdle);
  }

  /** The ratio, or with a hurdle the profit less the rate times the cost, in millionths. */
  double value() {
    return hurdle == null ? rate() : surplus(hurdle).doubleValue() / (double) hurdle.cost();
  }

  /** The {@link #value} in whole units, as the nearest double. */
  double reportedValue() {
    BigDecimal above =
        new BigDecimal(hurdle == null ? BigInteger.valueOf(totals.profit()) : surplus(hurdle));
    BigDecimal below =
        hurdle == null
            ? BigDecimal.valueOf(totals.cost())
            : BigDecimal.valueOf(hurdle.cost()).multiply(BigDecimal.valueOf(Amounts.ONE));
    return above.divide(below, MathContext.DECIMAL128).doubleValue();
  }

  /** The size of the amounts that make up the plan's value at its rate, in millionths. */
  double magnitude() {
    return (double) absoluteProfit + Math.abs(rate()) * (double) totals.cost();
  }

  static double asDouble(Rate rate) {
    return (double) rate.profit() / (double) rate.cost();
  }

  private BigInteger surplus(Rate rate) {
    return BigInteger.valueOf(totals.profit())
        .multiply(BigInteger.valueOf(rate.cost()))
        .subtract(BigInteger.valueOf(totals.cost()).multiply(BigInteger.valueOf(rate.profit())));
  }
}
