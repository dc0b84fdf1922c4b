package dev.coppice.results.report;

import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.BudgetPlan;
import dev.coppice.planning.Reasons;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.Stage;
import dev.coppice.planning.Stages;
import dev.coppice.results.report.ReportSource.Assumption;
import dev.coppice.solver.Rate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a report shows, in the form that report.js reads.
 *
 * @param rate the rate that branches must clear
 * @param earningStages how many stages come before those that earn nothing
 */
public record ReportContent(
    String title,
    Summary summary,
    @Nullable Budget budget,
    @Nullable Routing routing,
    @Nullable Double rate,
    @Nullable String stageBudget,
    int earningStages,
    List<StageRow> stages,
    Drawing.Dots dots,
    Drawing.Corners frontier,
    Details details,
    List<Assumption> assumptions) {

  /** A larger tree is thinned, so that the file stays small enough to send and quick to open. */
  public static final int WHOLE_NODES = 50_000;

  /** Without a stage budget, the phases after the plan are shown in this many stages at most. */
  private static final int OVERVIEW_STAGES = 5;

  record Summary(
      Objective objective,
      String profit,
      String cost,
      @Nullable Double ratio,
      int planSize,
      int networkSize) {}

  record Budget(String amount, String upperBound, boolean optimal) {}

  record Routing(String verdict, String sentence) {}

  /** A stage with the number of its nodes in place of their ids. */
  record StageRow(
      int nodes,
      String marginalProfit,
      String marginalCost,
      @Nullable Double marginalRatio,
      String profit,
      String cost,
      @Nullable Double ratio,
      boolean overBudget,
      boolean onFrontier) {
    static StageRow of(Stage s) {
      return new StageRow(
          s.added().size(),
          s.marginalProfit(),
          s.marginalCost(),
          s.marginalRatio(),
          s.profit(),
          s.cost(),
          s.ratio(),
          s.overBudget(),
          s.onFrontier());
    }
  }

  /**
   * Columns beside the dots, for searches and explanations.
   *
   * @param message an index into {@code messages}
   * @param cause the dot that the reason is about, or a negative number
   */
  record Details(
      List<@Nullable String> label,
      List<String> profit,
      List<String> cost,
      List<@Nullable String> entryRate,
      List<Integer> stage,
      List<Integer> cause,
      List<Integer> message,
      List<String> messages) {}

  /**
   * The report on a tree's plan.
   *
   * @param budget in millionths, to report on the plan that it buys instead
   * @param stages null for an overview of the phases
   */
  public static ReportContent of(
      ReportSource source, Rollout rollout, @Nullable Long budget, @Nullable Stages stages) {
    int step = budget == null ? rollout.planStep() : rollout.lastStepWithin(budget);
    BudgetPlan bought = budget == null ? null : rollout.within(budget);
    Reasons reasons =
        budget == null ? Reasons.of(rollout.solved()) : Reasons.ofBudget(rollout, step);
    Stages shown = stages != null ? stages : Stages.after(rollout, step, OVERVIEW_STAGES);
    Long stageBudget = shown.budget();
    Drawing drawing = new Drawing(rollout, step, WHOLE_NODES);
    Drawing.Corners corners = drawing.corners();
    Rate totals = rollout.frontier().totals(step);
    return new ReportContent(
        source.title(),
        new Summary(
            budget == null ? rollout.solved().objective() : Objective.MAX_RATIO,
            Amounts.format(totals.profit()),
            Amounts.format(totals.cost()),
            Amounts.ratio(totals),
            corners.size().get(corners.plan()),
            rollout.solved().nodes().size()),
        bought == null ? null : new Budget(bought.budget(), bought.upperBound(), bought.optimal()),
        source.routing() == null
            ? null
            : new Routing(
                RoutingText.verdict(source.routing()), RoutingText.background(source.routing())),
        Amounts.ratio(budget == null ? reasons.rate() : rollout.frontier().rate(step)),
        stageBudget == null ? null : Amounts.format(stageBudget),
        shown.earning(),
        shown.all().map(StageRow::of).toList(),
        drawing.dots(v -> false, source.streets()),
        corners,
        details(drawing, rollout, reasons, shown),
        withQuestion(source.assumptions(), rollout.solved().objective(), budget, stageBudget));
  }

  private static List<Assumption> withQuestion(
      List<Assumption> ofSource,
      Objective objective,
      @Nullable Long budget,
      @Nullable Long stageBudget) {
    List<String> flags = new ArrayList<>();
    if (budget != null) {
      flags.add("--budget " + Amounts.format(budget));
    } else if (objective.rate() != null) {
      flags.add("--hurdle " + objective.rate());
    }
    if (stageBudget != null) {
      flags.add("--stage-budget " + Amounts.format(stageBudget));
    }
    List<Assumption> all = new ArrayList<>(ofSource);
    if (!flags.isEmpty()) {
      all.add(0, new Assumption("Question", flags, true));
    }
    return all;
  }

  private static Details details(Drawing drawing, Rollout rollout, Reasons reasons, Stages stages) {
    List<Node> nodes = rollout.solved().nodes();
    Map<String, Integer> messages = new LinkedHashMap<>();
    List<Integer> message =
        drawing.column(v -> messages.computeIfAbsent(reasons.message(v), m -> messages.size()));
    return new Details(
        drawing.<@Nullable String>column(v -> nodes.get(v).label()),
        drawing.column(v -> Amounts.format(nodes.get(v).profit())),
        drawing.column(v -> Amounts.format(nodes.get(v).cost())),
        drawing.<@Nullable String>column(rollout::entryRate),
        drawing.column(stages::stageOf),
        drawing.column(v -> drawing.dotOf(reasons.cause(v))),
        message,
        List.copyOf(messages.keySet()));
  }
}
