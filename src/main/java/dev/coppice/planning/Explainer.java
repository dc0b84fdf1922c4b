package dev.coppice.planning;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explanation.Why;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.math.BigInteger;

/** Explains the nodes of one study, each in O(n). Threads may share it. */
public final class Explainer {
  private record Verdict(Why why, int cause) {}

  private final SolvedTree study;
  private final Rollout rollout;
  private final byte[] bound;
  private final Rate rate;
  private final Decision branches;

  public Explainer(SolvedTree study, Rollout rollout) {
    this.study = study;
    this.rollout = rollout;
    bound = Pins.spread(study.parent, study.pins);
    rate = study.hurdle != null ? study.hurdle : study.totals();
    branches = new Decision(study.tree());
    branches.atLeast(rate);
  }

  /** Throws {@link Unanswerable} if the tree has no such node. */
  public Explanation explain(String nodeId) {
    int v = study.indexOf(nodeId);
    if (v < 0) {
      throw new Unanswerable(
          "The network has no node "
              + Text.quote(nodeId)
              + ". Check the id: case and spaces count.");
    }
    Node node = study.nodes().get(v);
    Verdict verdict = verdict(v, node);
    String cause = study.nodes().get(verdict.cause()).id();
    int phase = rollout.phaseOf(v);
    return new Explanation(
        nodeId,
        node.label(),
        study.inPlan(v),
        verdict.why(),
        cause,
        message(verdict.why(), cause, verdict.cause() == v),
        Amounts.format(node.profit()),
        Amounts.format(node.cost()),
        Amounts.ratio(rate),
        rollout.entryRate(v),
        phase == 0 ? null : phase,
        bound[v] == Pins.NONE ? ExactArithmetic.format(flip(v)) : null);
  }

  private Verdict verdict(int v, Node node) {
    if (v == 0 || study.pins[v] == Pins.REQUIRED) {
      return new Verdict(v == 0 ? Why.ROOT : Why.REQUIRED, v);
    }
    if (bound[v] == Pins.REQUIRED) {
      return new Verdict(Why.LEADS_TO_REQUIRED, requiredUnder(v));
    }
    if (study.inPlan(v)) {
      return new Verdict(
          rate.surplusSign(node.profit(), node.cost()) >= 0 ? Why.PAYS : Why.CARRIES, v);
    }
    boolean forbidden = bound[v] == Pins.FORBIDDEN;
    int cause = v;
    while (forbidden ? study.pins[cause] != Pins.FORBIDDEN : branches.keeps(cause)) {
      cause = study.parent[cause];
    }
    return new Verdict(
        forbidden ? Why.FORBIDDEN : cause == v ? Why.FALLS_SHORT : Why.CUT_OFF, cause);
  }

  private int requiredUnder(int top) {
    int at = top;
    for (int v = top + 1; study.pins[at] != Pins.REQUIRED; v++) {
      if (study.parent[v] == at && bound[v] == Pins.REQUIRED) {
        at = v;
      }
    }
    return at;
  }

  /**
   * The node's profit counts only in plans that hold it, so the best plan without it is a fixed
   * rival. The node is in exactly when the best plan with it at least ties, at the rival's ratio or
   * at the hurdle. Measuring at the current ratio instead would ignore that the ratio moves too.
   */
  private BigInteger flip(int v) {
    Tree without = study.treeWith(v, Pins.FORBIDDEN);
    Rate rival =
        (study.hurdle == null ? Algorithm.AUTO.solve(without) : Decision.hurdle(without, rate))
            .totals();
    Rate at = study.hurdle == null ? rival : rate;
    Rate with = Decision.hurdle(study.treeWith(v, Pins.REQUIRED), at).totals();
    BigInteger lead =
        ExactArithmetic.floor(surplus(with, at).subtract(surplus(rival, at)), at.cost());
    return study.inPlan(v) ? lead.negate().subtract(BigInteger.ONE) : lead.negate();
  }

  private static BigInteger surplus(Rate totals, Rate at) {
    return ExactArithmetic.times(totals.profit(), at.cost())
        .subtract(ExactArithmetic.times(at.profit(), totals.cost()));
  }

  private String message(Why why, String cause, boolean self) {
    String bar = study.hurdle == null ? "the plan's ratio" : "the hurdle";
    return switch (why) {
      case ROOT -> "It is the root, which every plan holds.";
      case REQUIRED -> "It is pinned as required.";
      case LEADS_TO_REQUIRED ->
          "It is on the way to " + Text.quote(cause) + ", which is pinned as required.";
      case PAYS -> "Its own profit meets " + bar + " on its own cost.";
      case CARRIES ->
          "Alone it falls short of " + bar + ", but what lies beyond it makes up for that.";
      case FORBIDDEN ->
          self
              ? "It is pinned as forbidden."
              : "It lies beyond " + Text.quote(cause) + ", which is pinned as forbidden.";
      case FALLS_SHORT ->
          "Even with the best of what lies beyond it, it falls short of " + bar + ".";
      case CUT_OFF ->
          "Its own branch meets "
              + bar
              + ", but the way there, through "
              + Text.quote(cause)
              + ", does not.";
    };
  }
}
