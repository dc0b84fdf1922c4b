package dev.coppice.results.report;

import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.Costing;
import dev.coppice.planning.CostingText;
import dev.coppice.planning.Discounting;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Material;
import dev.coppice.planning.Measures;
import dev.coppice.planning.PlantUse;
import dev.coppice.planning.Quantities;
import dev.coppice.planning.Reasons;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.RoutingText;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Stages;
import dev.coppice.planning.Tally;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.CostingColumns;
import dev.coppice.results.report.ReportSource.Assumption;
import dev.coppice.routing.RouteQuality;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * All that a report shows, in the form that report.js reads.
 *
 * @param isSized whether sizes or a capacity decided the plan, so that no other plan can be shown
 * @param premises what was assumed, in plain words
 * @param assumptions the technical notes
 */
public record ReportContent(
    String title,
    String headline,
    Summary summary,
    Case costing,
    boolean isSized,
    boolean hasOtherRoutes,
    Drawing.Dots dots,
    Drawing.Corners frontier,
    Details details,
    List<Assumption> premises,
    List<Assumption> assumptions) {

  /** A larger tree is thinned, so that the file stays small enough to send and quick to open. */
  public static final int WHOLE_NODES = 50_000;

  record Summary(String profit, String cost, int planSize, int networkSize) {}

  /**
   * The case for the recommended plan.
   *
   * @param discounting such as "8% over 40 years"
   * @param customers in the whole network
   */
  record Case(
      @Nullable String currency,
      boolean isMap,
      @Nullable String discounting,
      int customers,
      ReportStages.Figures plan,
      List<String> grounds,
      @Nullable String stageBudget,
      List<ReportStages.Row> stages,
      @Nullable List<Material> materials,
      @Nullable List<PlantUse> plants) {}

  /**
   * Columns beside the dots, for searches and explanations. Those for what is not known are empty.
   *
   * @param stage an index into the stages, or -1
   * @param message an index into {@code messages}
   * @param cause the dot that the reason is about, or a negative number
   */
  record Details(
      List<@Nullable String> label,
      List<String> profit,
      List<String> cost,
      List<@Nullable String> length,
      List<@Nullable String> load,
      List<@Nullable String> size,
      List<Integer> stage,
      List<Integer> cause,
      List<Integer> message,
      List<String> messages) {}

  /**
   * The report on a tree's plan.
   *
   * @param limited the plan for a budget or a target, to report on that instead
   * @param stages null without a stage budget
   */
  public static ReportContent of(
      ReportSource source,
      ReportTerms terms,
      Rollout rollout,
      @Nullable LimitedPlan limited,
      @Nullable Stages stages) {
    SolvedTree solved = rollout.solved();
    Measures measures = terms.measures();
    Recommended recommended = Recommended.of(source, terms, rollout, limited, stages);
    IntPredicate plan = recommended.plan();
    Tally tally = new Tally(measures, terms.discounting()).addAll(plan);
    Costing costing = tally.costing();
    ReportStages.Figures figures = ReportStages.Figures.of(tally);
    ReportStages table = new ReportStages(terms, rollout, plan, stages);
    Long stageBudget = stages == null ? null : stages.budget();
    Drawing drawing =
        new Drawing(rollout, plan, rollout.lastStepCosting(tally.totals().cost()), WHOLE_NODES);
    return new ReportContent(
        Objects.requireNonNullElse(terms.title(), source.title()),
        CostingText.quantities(
            Objects.requireNonNullElse(
                costing.quantities(), new Quantities(tally.customers(), null, null)),
            measures),
        new Summary(figures.profit(), figures.cost(), tally.nodes(), solved.nodes().size()),
        new Case(
            terms.currency(),
            measures.isMap(),
            terms.horizon(),
            measures.customers(),
            figures,
            recommended.grounds(),
            stageBudget == null ? null : Amounts.format(stageBudget),
            table.rows,
            costing.materials(),
            costing.plants()),
        terms.sizing() != null,
        source.hasOtherRoutes(),
        drawing.dots(v -> false, measures::isCustomer, source.streets()),
        drawing.corners(),
        details(drawing, measures, recommended, table),
        Premises.of(terms, source),
        technicalNotes(source, question(terms, solved.objective(), limited, stages)));
  }

  /** As it would be typed. */
  private static List<String> question(
      ReportTerms terms,
      Objective objective,
      @Nullable LimitedPlan limited,
      @Nullable Stages stages) {
    List<String> flags = new ArrayList<>();
    if (limited != null) {
      flags.add(limited.flags());
    } else if (objective.rate() != null && !terms.maximisesValue()) {
      flags.add("--hurdle " + objective.rate());
    }
    Discounting discounting = terms.discounting();
    if (discounting != null) {
      flags.add("--discount " + discounting.percent() + " --years " + discounting.years());
    }
    Long stageBudget = stages == null ? null : stages.budget();
    if (stages != null && stageBudget != null) {
      flags.add(
          "--stage-budget " + Amounts.format(stageBudget) + (stages.isFilled() ? " --fill" : ""));
    }
    return flags;
  }

  private static List<Assumption> technicalNotes(ReportSource source, List<String> question) {
    List<Assumption> all = new ArrayList<>();
    if (!question.isEmpty()) {
      all.add(new Assumption("Question", question, true));
    }
    RouteQuality routing = source.routing();
    if (routing != null) {
      all.add(new Assumption("Routes", List.of(RoutingText.background(routing)), false));
    }
    all.addAll(source.assumptions());
    return all;
  }

  private static Details details(
      Drawing drawing, Measures measures, Recommended recommended, ReportStages stages) {
    List<Node> nodes = measures.nodes();
    Reasons reasons = recommended.reasons();
    Map<String, Integer> messages = new LinkedHashMap<>();
    List<Integer> message =
        drawing.column(v -> messages.computeIfAbsent(reasons.message(v), m -> messages.size()));
    Map<String, List<@Nullable String>> known = new HashMap<>();
    for (Column column : CostingColumns.of(measures, recommended.plan())) {
      known.put(column.name(), drawing.<@Nullable String>column(column::value));
    }
    List<@Nullable String> unknown = new ArrayList<>();
    return new Details(
        drawing.<@Nullable String>column(v -> nodes.get(v).label()),
        drawing.column(v -> Amounts.format(nodes.get(v).profit())),
        drawing.column(v -> Amounts.format(nodes.get(v).cost())),
        known.getOrDefault("length", unknown),
        known.getOrDefault("load", unknown),
        known.getOrDefault("size", unknown),
        drawing.column(stages::rowOf),
        drawing.column(v -> drawing.dotOf(reasons.cause(v))),
        message,
        List.copyOf(messages.keySet()));
  }
}
