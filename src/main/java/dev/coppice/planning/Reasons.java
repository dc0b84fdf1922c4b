package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explanation.Why;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Why each node is in or out of a plan, in O(n) for all. Threads may share it. */
@Internal
public final class Reasons {
  private final SolvedTree solved;
  private final Rate rate;
  private final String rateName;
  private final byte[] bound;

  /** For a node that is out, the nearest that keeps it so. For a required one, the pin beneath. */
  private final int[] cause;

  private final boolean[] inPlan;

  /** What a plan that no rate explains is best for, or null. */
  private final @Nullable String purpose;

  private Reasons(SolvedTree solved, Rate rate, String rateName) {
    this(solved, rate, rateName, keptAt(solved, rate), null);
  }

  private Reasons(
      SolvedTree solved, Rate rate, String rateName, IntPredicate keeps, @Nullable String purpose) {
    this.purpose = purpose;
    this.solved = solved;
    this.rate = rate;
    this.rateName = rateName;
    bound = Pins.spread(solved.parent, solved.pins);
    cause = new int[bound.length];
    inPlan = new boolean[bound.length];
    inPlan[0] = true;
    for (int v = 1; v < bound.length; v++) {
      inPlan[v] = keeps.test(v) && inPlan[solved.parent[v]];
      boolean own =
          bound[v] == Pins.FORBIDDEN
              ? solved.pins[v] == Pins.FORBIDDEN
              : inPlan[v] || !keeps.test(v);
      cause[v] = own ? v : cause[solved.parent[v]];
    }
    for (int v = bound.length - 1; v > 0; v--) {
      int parent = solved.parent[v];
      if (bound[v] == Pins.REQUIRED && parent != 0 && solved.pins[parent] != Pins.REQUIRED) {
        cause[parent] = cause[v];
      }
    }
  }

  /** For the tree's own plan. */
  public static Reasons of(SolvedTree solved) {
    return of(solved, "the hurdle");
  }

  /** The same, with other words for its hurdle. */
  public static Reasons of(SolvedTree solved, String hurdleName) {
    return solved.hurdle == null
        ? new Reasons(solved, solved.totals(), "the plan's ratio")
        : new Reasons(solved, solved.hurdle, hurdleName);
  }

  /** For the plan that a budget buys or a target needs. Only one on the frontier has a rate. */
  public static Reasons ofLimit(Rollout rollout, LimitedPlan plan) {
    SolvedTree solved = rollout.solved();
    if (plan.goal() == null) {
      int step = rollout.lastStepCosting(plan.totals().cost());
      Rate rate = step == 0 ? new Rate(Long.MAX_VALUE, 1) : rollout.frontier().rate(step);
      return new Reasons(solved, rate, "the rate at which the budget runs out");
    }
    String purpose =
        plan.limit().isBudget()
            ? "the most profit within the budget"
            : "the least cost for the target";
    return ofChoice(solved, plan::contains, purpose);
  }

  /** For a plan that no rate explains, and that is the best for some purpose. */
  public static Reasons ofChoice(SolvedTree solved, IntPredicate plan, String purpose) {
    return new Reasons(
        solved, Rate.ALWAYS, "", v -> plan.test(v) || !plan.test(solved.parentOf(v)), purpose);
  }

  private static IntPredicate keptAt(SolvedTree solved, Rate rate) {
    Decision branches = new Decision(solved.tree());
    branches.atLeast(rate);
    return branches::keeps;
  }

  /** The rate that branches must clear. */
  public Rate rate() {
    return rate;
  }

  /** Whether a pin decides, whatever the node earns. */
  boolean isBound(int node) {
    return bound[node] != Pins.NONE;
  }

  /** The node that the reason is about. */
  public int cause(int node) {
    return cause[node];
  }

  Why why(int v) {
    if (v == 0) {
      return Why.ROOT;
    }
    if (bound[v] != Pins.NONE) {
      return bound[v] == Pins.FORBIDDEN
          ? Why.FORBIDDEN
          : cause[v] == v ? Why.REQUIRED : Why.LEADS_TO_REQUIRED;
    }
    if (inPlan[v]) {
      Node node = solved.nodes().get(v);
      return rate.surplusSign(node.profit(), node.cost()) >= 0 ? Why.PAYS : Why.CARRIES;
    }
    return cause[v] == v ? Why.FALLS_SHORT : Why.CUT_OFF;
  }

  public String message(int node) {
    String other = Text.quote(solved.nodes().get(cause[node]).id());
    if (purpose != null && !isBound(node)) {
      String choice = "the choice of nodes that was found to give " + purpose + ".";
      if (inPlan[node]) {
        return "It is part of " + choice;
      }
      return cause[node] == node
          ? "It is not part of " + choice
          : "It lies beyond " + other + ", which is not part of " + choice;
    }
    return switch (why(node)) {
      case ROOT -> "It is the root, which every plan holds.";
      case REQUIRED -> "It is pinned as required.";
      case LEADS_TO_REQUIRED -> "It is on the way to " + other + ", which is pinned as required.";
      case PAYS -> "Its own profit meets " + rateName + " on its own cost.";
      case CARRIES ->
          "Alone it falls short of " + rateName + ", but what lies beyond it makes up for that.";
      case FORBIDDEN ->
          cause[node] == node
              ? "It is pinned as forbidden."
              : "It lies beyond " + other + ", which is pinned as forbidden.";
      case FALLS_SHORT ->
          "Even with the best of what lies beyond it, it falls short of " + rateName + ".";
      case CUT_OFF ->
          "Its own branch meets "
              + rateName
              + ", but the way there, through "
              + other
              + ", does not.";
    };
  }
}
