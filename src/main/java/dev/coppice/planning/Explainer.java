package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.math.BigInteger;

/** Explains the nodes of one solved tree, each in O(n). Threads may share it. */
@Internal
public final class Explainer {
  private final SolvedTree solved;
  private final Rollout rollout;
  private final Reasons reasons;
  private final Rate rate;

  public Explainer(SolvedTree solved, Rollout rollout) {
    this.solved = solved;
    this.rollout = rollout;
    reasons = Reasons.of(solved);
    rate = reasons.rate();
  }

  /** Throws {@link Unanswerable} if the tree has no such node. */
  public Explanation explain(String nodeId) {
    int v = solved.numberOf(nodeId);
    Node node = solved.nodes().get(v);
    int phase = rollout.phaseOf(v);
    return new Explanation(
        nodeId,
        node.label(),
        solved.inPlan(v),
        reasons.why(v),
        solved.nodes().get(reasons.cause(v)).id(),
        reasons.message(v),
        Amounts.format(node.profit()),
        Amounts.format(node.cost()),
        Amounts.ratio(rate),
        rollout.entryRate(v),
        phase == 0 ? null : phase,
        reasons.isBound(v) ? null : flip(v));
  }

  /**
   * The node's profit counts only in plans that hold it, so the best plan without it is a fixed
   * rival. The node is in exactly when the best plan with it at least ties, at the rival's ratio or
   * at the hurdle. Measuring at the current ratio instead would ignore that the ratio moves too.
   */
  private String flip(int v) {
    Tree without = solved.treeWith(v, Pins.FORBIDDEN);
    Rate rival =
        (solved.hurdle == null ? Algorithm.AUTO.solve(without) : Decision.hurdle(without, rate))
            .totals();
    Rate at = solved.hurdle == null ? rival : rate;
    Rate with = Decision.hurdle(solved.treeWith(v, Pins.REQUIRED), at).totals();
    return profitChange(solved.inPlan(v), with, rival, at);
  }

  /**
   * The smallest change of a node's profit that flips it, from the totals of the best plans with it
   * and without it, and the rate at which they are compared. A tie keeps the node in.
   */
  public static String profitChange(boolean inPlan, Rate with, Rate without, Rate at) {
    BigInteger lead =
        ExactArithmetic.floor(surplus(with, at).subtract(surplus(without, at)), at.cost());
    return ExactArithmetic.format(inPlan ? lead.negate().subtract(BigInteger.ONE) : lead.negate());
  }

  private static BigInteger surplus(Rate totals, Rate at) {
    return ExactArithmetic.times(totals.profit(), at.cost())
        .subtract(ExactArithmetic.times(at.profit(), totals.cost()));
  }
}
