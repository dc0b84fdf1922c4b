package dev.coppice.results.report;

import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Reasons;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Stage;
import dev.coppice.planning.Stages;
import dev.coppice.results.report.ReportSource.Assumption;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Rate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * All that a report shows, in the form that report.js reads.
 *
 * @param rate the rate that branches must clear, if one decides
 * @param earningStages how many stages come before those that earn nothing
 */
public record ReportContent(
    String title,
    Summary summary,
    @Nullable Limit limit,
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

  /**
   * The budget or the target that the plan is for.
   *
   * @param bound the most that a plan within the budget earns, or the least that one for the target
   *     costs
   * @param onFrontier whether the plan is the frontier's, and not a search's
   */
  record Limit(boolean budget, String amount, String bound, boolean optimal, boolean onFrontier) {
    static Limit of(LimitedPlan plan) {
      return new Limit(
          plan.limit().isBudget(),
          Amounts.format(plan.limit().amount()),
          Amounts.format(plan.bound()),
          plan.isOptimal(),
          plan.goal() == null);
    }
  }

  record Routing(String verdict, String sentence) {
    static @Nullable Routing of(ReportSource source, @Nullable LimitedPlan plan) {
      if (plan != null && plan.isRouted()) {
        return new Routing(
            RoutingText.verdict(plan), "That holds for all routes, and these were chosen for it.");
      }
      RouteQuality quality = source.routing();
      return quality == null
          ? null
          : new Routing(RoutingText.verdict(quality), RoutingText.background(quality));
    }
  }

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
   * @param limited the plan for a budget or a target, to report on that instead
   * @param stages null for an overview of the phases
   */
  public static ReportContent of(
      ReportSource source,
      Rollout rollout,
      @Nullable LimitedPlan limited,
      @Nullable Stages stages) {
    SolvedTree solved = rollout.solved();
    IntPredicate plan = limited == null ? solved::inPlan : limited::contains;
    Rate totals = limited == null ? solved.totals() : limited.totals();
    int step = rollout.lastStepCosting(totals.cost());
    Reasons reasons = limited == null ? Reasons.of(solved) : Reasons.ofLimit(rollout, limited);
    Stages shown = stages != null ? stages : Stages.after(rollout, plan, OVERVIEW_STAGES);
    Long stageBudget = shown.budget();
    Drawing drawing = new Drawing(rollout, plan, step, WHOLE_NODES);
    boolean atBudgetRate = limited != null && limited.goal() == null;
    return new ReportContent(
        source.title(),
        new Summary(
            limited == null ? solved.objective() : Objective.MAX_RATIO,
            Amounts.format(totals.profit()),
            Amounts.format(totals.cost()),
            Amounts.ratio(totals),
            limited == null ? solved.planSize() : limited.size(),
            solved.nodes().size()),
        limited == null ? null : Limit.of(limited),
        Routing.of(source, limited),
        Amounts.ratio(atBudgetRate ? rollout.frontier().rate(step) : reasons.rate()),
        stageBudget == null ? null : Amounts.format(stageBudget),
        shown.earning(),
        shown.all().map(StageRow::of).toList(),
        drawing.dots(v -> false, source.streets()),
        drawing.corners(),
        details(drawing, rollout, reasons, shown),
        withQuestion(source.assumptions(), solved.objective(), limited, shown));
  }

  private static List<Assumption> withQuestion(
      List<Assumption> ofSource,
      Objective objective,
      @Nullable LimitedPlan limited,
      Stages stages) {
    Long stageBudget = stages.budget();
    List<String> flags = new ArrayList<>();
    if (limited != null) {
      flags.add(limited.flags());
    } else if (objective.rate() != null) {
      flags.add("--hurdle " + objective.rate());
    }
    if (stageBudget != null) {
      flags.add(
          "--stage-budget " + Amounts.format(stageBudget) + (stages.isFilled() ? " --fill" : ""));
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
