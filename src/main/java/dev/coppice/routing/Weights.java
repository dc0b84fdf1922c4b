package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.routing.steiner.Arcs;
import dev.coppice.routing.steiner.Instance;
import dev.coppice.solver.Pins;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * Profit less a rate times cost, as integers. The product does not fit a long exactly, so it is
 * scaled by a power of two and every rounding goes up: no plan weighs less than it is worth, and a
 * bound on weights is a bound on values. The root's own amounts are kept out of the rounding.
 */
final class Weights {
  /** Covers the rounding of the rate, of a cost and of their product, each as a double. */
  private static final double MARGIN = 0x1p-50;

  private final Mesh mesh;
  private final double rate;
  private final int shift;

  /**
   * A charge above this is cut to it. No good plan pays so much, and a link that was priced out of
   * reach would otherwise use up the precision.
   */
  private final double mostCharge;

  /** Takes the {@link TreePlan#magnitude} of some plan, which shows what a plan need not pay. */
  Weights(Mesh mesh, double rate, double magnitude) {
    this.mesh = mesh;
    this.rate = rate;
    double profits =
        absoluteSum(mesh.nodeProfit) + absoluteSum(mesh.edgeProfit) + mesh.adjustments();
    mostCharge = 4 * (profits + magnitude) + 1;
    double total =
        profits
            + charges(mesh.nodeCost)
            + charges(mesh.edgeCost)
            + Math.abs(charge(1)) * mesh.adjustments();
    shift = total == 0 ? 0 : Instance.WEIGHT_BITS - 1 - Math.getExponent(total);
  }

  /** The weight of an arc's head, when the arc enters it. */
  long by(int arc) {
    int v = mesh.arcs.head(arc);
    return ofArc(arc) + of(mesh.nodeProfit[v], mesh.nodeCost[v]);
  }

  /** The problem of the best plan. Its arcs have the mesh's numbers. */
  Instance instance() {
    return instance(mesh.arcs, mesh.arcs.emptyTree());
  }

  /** The problem of what to add to a tree that is built, all of which counts as the root. */
  Instance instanceBeyond(int[] built) {
    int[] head = new int[mesh.arcs.count()];
    Arrays.setAll(head, arc -> built[mesh.arcs.head(arc)] == NONE ? mesh.arcs.head(arc) : 0);
    return instance(new Arcs(mesh.nodes(), head), built);
  }

  /** A weight whose {@link #valueOfPlan} is at most this value, and close to it. */
  long weightOfPlan(double value) {
    return weightOf(value - rootValue() - 4 * MARGIN * (Math.abs(value) + rootSize()));
  }

  long weightOf(double amount) {
    return (long) Math.floor(Math.scalb(amount, shift));
  }

  /** A value that no plan of this weight exceeds, in millionths. */
  double valueOfPlan(long weight) {
    double rest = Math.scalb((double) weight, -shift);
    return rest + rootValue() + MARGIN * (Math.abs(rest) + rootSize());
  }

  /** As {@link #valueOfPlan}, with no rounding of its own. */
  BigDecimal exactValueOfPlan(long weight) {
    return BigDecimal.valueOf(weight).multiply(powerOfTwo(-shift)).add(exactRootValue());
  }

  /**
   * The greatest weight whose {@link #exactValueOfPlan} is below a value, or one beyond all plans.
   */
  long weightBelow(BigDecimal value) {
    BigDecimal weight = value.subtract(exactRootValue()).multiply(powerOfTwo(shift));
    BigDecimal beyond = powerOfTwo(Instance.WEIGHT_BITS + 2);
    return weight.min(beyond).max(beyond.negate()).setScale(0, RoundingMode.CEILING).longValue()
        - 1;
  }

  private BigDecimal exactRootValue() {
    return BigDecimal.valueOf(mesh.nodeProfit[0])
        .subtract(new BigDecimal(rate).multiply(BigDecimal.valueOf(mesh.nodeCost[0])));
  }

  private static BigDecimal powerOfTwo(int exponent) {
    return new BigDecimal(Math.scalb(1.0, exponent));
  }

  private Instance instance(Arcs arcs, int[] built) {
    long[] cost = new long[arcs.count()];
    for (int arc = 0; arc < cost.length; arc++) {
      cost[arc] = mesh.isAllowed(arc) ? -ofArc(arc) : CLOSED;
    }
    long[] prize = new long[mesh.nodes()];
    boolean[] required = new boolean[mesh.nodes()];
    for (int v = 1; v < prize.length; v++) {
      if (built[v] == NONE) {
        prize[v] = of(mesh.nodeProfit[v], mesh.nodeCost[v]);
        required[v] = mesh.nodePin[v] == Pins.REQUIRED;
      }
    }
    return new Instance(arcs, cost, prize, required, 0);
  }

  private double rootValue() {
    return (double) mesh.nodeProfit[0] - rootCharge();
  }

  private double rootSize() {
    return Math.abs((double) mesh.nodeProfit[0]) + Math.abs(rootCharge());
  }

  private double rootCharge() {
    return rate * (double) mesh.nodeCost[0];
  }

  private long ofArc(int arc) {
    return of(mesh.arcProfit(arc), mesh.arcCost(arc));
  }

  private long of(long profit, long cost) {
    long scaled = shift >= 0 ? profit << shift : -(-profit >> Math.min(-shift, Long.SIZE - 1));
    double charge = charge(cost);
    return cost == 0 ? scaled : scaled - weightOf(charge - MARGIN * Math.abs(charge));
  }

  private double charge(long cost) {
    return Math.min(rate * (double) cost, mostCharge);
  }

  private double charges(long[] costs) {
    double sum = 0;
    for (long cost : costs) {
      sum += Math.abs(charge(cost));
    }
    return sum;
  }

  private static double absoluteSum(long[] amounts) {
    return (double) Arrays.stream(amounts).map(Math::abs).sum();
  }
}
