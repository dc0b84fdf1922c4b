package dev.coppice.cli.plan;

import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.Stages;
import dev.coppice.solver.Rate;
import dev.coppice.study.RoutedTree;
import java.util.ArrayList;
import java.util.List;

/** Says what a budget buys or a target costs, and how sure that is. */
final class LimitText {
  private LimitText() {}

  static List<String> summary(RoutedTree.Limited limited) {
    LimitedPlan plan = limited.plan();
    Rate totals = plan.totals();
    List<String> lines = new ArrayList<>();
    lines.add(
        question(plan)
            + ": "
            + TextOutput.figures(
                Objective.MAX_RATIO,
                Amounts.format(totals.profit()),
                Amounts.format(totals.cost()),
                Amounts.ratio(totals),
                plan.size(),
                limited.tree().nodeList().size()));
    lines.add(
        verdict(
            plan,
            plan.isRouted()
                ? " on any routes"
                : limited.tree().hasOtherRoutes() ? " on these routes" : ""));
    lines.addAll(RoutesText.caveat(limited.tree()));
    return lines;
  }

  /** What {@code --fill} would earn, as a line if that is more. */
  static List<String> gain(LimitedPlan plain, LimitedPlan filled) {
    Rate totals = filled.totals();
    if (totals.profit() <= plain.totals().profit()) {
      return List.of();
    }
    return List.of(
        "With --fill, this budget earns "
            + Amounts.format(totals.profit())
            + " at a cost of "
            + Amounts.format(totals.cost())
            + (filled.isRouted() ? ", on routes chosen for it." : "."));
  }

  /** The same for stages, at the stage where {@code --fill} is furthest ahead. */
  static List<String> gain(Stages plain, Stages filled) {
    int widest = 0;
    long lead = 0;
    for (int stage = 1; stage <= plain.earning(); stage++) {
      if (filled.profitAfter(stage) - plain.profitAfter(stage) > lead) {
        lead = filled.profitAfter(stage) - plain.profitAfter(stage);
        widest = stage;
      }
    }
    if (widest == 0) {
      return List.of();
    }
    return List.of(
        "With --fill, profit comes sooner: "
            + Amounts.format(filled.profitAfter(widest))
            + " after stage "
            + widest
            + ", in place of "
            + Amounts.format(plain.profitAfter(widest))
            + ".");
  }

  private static String question(LimitedPlan plan) {
    String amount = Amounts.format(plan.limit().amount());
    Goal goal = plan.goal();
    if (goal != null && goal.kind() == Goal.Kind.SHARE) {
      return "To earn " + amount + ", " + Amounts.format(goal.amount()) + "% of the most";
    }
    return (plan.limit().isBudget() ? "Within " : "To earn ") + amount;
  }

  private static String verdict(LimitedPlan plan, String routes) {
    boolean budget = plan.limit().isBudget();
    if (plan.isOptimal()) {
      return "This is optimal"
          + routes
          + ": no plan "
          + (budget ? "within the budget earns more." : "that earns so much costs less.");
    }
    String bound =
        (budget
                ? "A plan within the budget may earn more, but none"
                : "A cheaper plan may earn so much, but none")
            + routes
            + (budget ? " earns more than " : " costs less than ")
            + Amounts.format(plan.bound())
            + ".";
    return plan.goal() == null ? bound : "This is " + RoutingText.verdict(plan) + ". " + bound;
  }
}
