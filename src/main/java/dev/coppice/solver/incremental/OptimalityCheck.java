package dev.coppice.solver.incremental;

import dev.coppice.solver.Decision;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/** Proves a plan optimal with the paper's {@link Decision} procedures alone, in O(n). */
public final class OptimalityCheck {
  private OptimalityCheck() {}

  /**
   * Says what is wrong with a plan, or returns null if it is the largest optimal one.
   *
   * @param totals the totals claimed for the plan
   * @param hurdle the rate to clear, or null for the best ratio
   */
  public static @Nullable String flaw(
      MutableTree network, PlanDelta plan, Rate totals, @Nullable Rate hurdle) {
    if (network.size() == 0) {
      return plan.size() == 0 && totals.equals(new Rate(0, 0))
          ? null
          : "an empty network has a plan";
    }
    FlatTree flat = new FlatTree(network);
    Decision decision = new Decision(flat.pinned());
    if (hurdle == null && decision.greaterThan(totals)) {
      return "another plan has a better ratio";
    }
    decision.atLeast(hurdle == null ? totals : hurdle);
    Plan best = decision.plan();
    if (!best.totals().equals(totals)) {
      return "the largest optimal plan has other totals";
    }
    boolean same = best.size() == plan.size();
    for (int v = 0; same && v < network.size(); v++) {
      same = best.contains(v) == plan.contains(flat.slots.get(v));
    }
    return same ? null : "the largest optimal plan has other nodes";
  }
}
