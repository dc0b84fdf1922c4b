package dev.coppice.results.report;

import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Reasons;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Stages;
import dev.coppice.solver.Rate;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The one plan that a report is about.
 *
 * @param grounds why it is that plan, and how sure that is
 */
record Recommended(IntPredicate plan, Reasons reasons, List<String> grounds) {
  /**
   * A budget or a target chooses it; or else the objective; or else a stage budget, which builds
   * all that earns.
   */
  static Recommended of(
      ReportSource source,
      ReportTerms terms,
      Rollout rollout,
      @Nullable LimitedPlan limited,
      @Nullable Stages stages) {
    SolvedTree solved = rollout.solved();
    if (limited != null) {
      return new Recommended(
          limited::contains,
          Reasons.ofLimit(rollout, limited),
          Grounds.ofLimit(terms, limited, source.hasOtherRoutes()));
    }
    Rate hurdle = solved.objective().hurdleRate();
    Long stageBudget = stages == null ? null : stages.budget();
    if (stages != null && stageBudget != null && hurdle == null && terms.sizing() == null) {
      int earning = stages.earning();
      IntPredicate plan = v -> stages.stageOf(v) > 0 && stages.stageOf(v) <= earning;
      return new Recommended(
          plan,
          Reasons.ofChoice(solved, plan, "all the profit that can be had"),
          Grounds.ofRollOut(terms, stageBudget, earning, source.hasOtherRoutes()));
    }
    Reasons reasons =
        terms.sizing() != null
            ? Reasons.ofChoice(solved, solved::inPlan, Grounds.aim(terms, hurdle))
            : Reasons.of(solved, terms.maximisesValue() ? "the required return" : "the hurdle");
    return new Recommended(
        solved::inPlan,
        reasons,
        Grounds.ofObjective(terms, hurdle, source.routing(), source.hasOtherRoutes()));
  }
}
