package dev.coppice.cli.plan;

import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextTable;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Refusal;
import dev.coppice.planning.Costing;
import dev.coppice.planning.CostingText;
import dev.coppice.planning.Goal;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.Material;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.Tally;
import dev.coppice.planning.WhatIf;
import dev.coppice.solver.Algorithm;
import dev.coppice.study.Export;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.RoutingBound;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(
    description = {
      "Find the best plan of a file, without Kafka, or of a live network.",
      "",
      "Example:",
      "  coppice solve streets.geojson --nodes buildings.geojson --root-at 9.4997,50.1 \\",
      "    --root-cost 5000 --route --output plan.gpkg",
      ""
    })
public final class SolveCommand implements Callable<Integer> {
  /**
   * A plan's tree, its JSON fields and export, a test for its nodes, their count, and the lines
   * that sum it up.
   */
  private record Answer(
      RoutedTree tree,
      @Nullable RoutingBound routing,
      Supplier<Object> fields,
      Export export,
      IntPredicate plan,
      int size,
      List<String> summary) {
    static Answer of(RoutedTree.Limited limited, List<String> summary) {
      LimitedPlan plan = limited.plan();
      return new Answer(
          limited.tree(),
          limited.routing(),
          plan::fields,
          limited.export(),
          plan::contains,
          plan.size(),
          summary);
    }
  }

  /** Reads an amount or a share. */
  static final class TargetFlag implements ITypeConverter<Goal> {
    @Override
    public Goal convert(String text) {
      try {
        return Goal.cover(text);
      } catch (Refusal refusal) {
        throw new TypeConversionException(refusal.getMessage());
      }
    }
  }

  private final Terminal terminal;

  @Option(
      names = "--algorithm",
      paramLabel = "auto|linear|newton|bisection",
      description = "All give the same plan (default: auto).")
  private Algorithm algorithm = Algorithm.AUTO;

  @Option(
      names = "--budget",
      paramLabel = "AMOUNT",
      converter = BudgetFlag.class,
      description =
          "The most that the plan may cost. Without --fill, it is the last frontier plan that fits.")
  private @Nullable Long budget;

  @Option(names = "--fill", description = "Find the plan with the most profit within --budget.")
  private boolean fill;

  @Option(
      names = "--cover",
      paramLabel = "AMOUNT",
      converter = TargetFlag.class,
      description =
          "Find the cheapest plan that earns at least this. 90%% is a share of the most that any plan earns.")
  private @Nullable Goal cover;

  @Mixin private ResultOutput.Plans output = new ResultOutput.Plans();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public SolveCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    checkFlags();
    ResultFormat format = output.prepare();
    Answer answer;
    try (RouteProgress progress = new RouteProgress(terminal)) {
      answer =
          answer(source.load(terminal, progress, algorithm, format == ResultFormat.HTML), format);
    }
    RoutedTree tree = answer.tree();
    Tally tally = tree.tally();
    Costing costing = (tally.knowsMore() ? tally.addAll(answer.plan()) : tally).costing();
    answer.summary().addAll(0, CostingText.lines(costing, tree.measures()));
    if (output.isToFile() || (format != ResultFormat.TEXT && format != ResultFormat.JSON)) {
      answer.summary().forEach(terminal::note);
    }
    switch (format) {
      case TEXT -> output.text(terminal, text(tree.solved(), answer, costing));
      case JSON ->
          output.json(
              terminal,
              Stream.of(Costed.of(answer.fields().get(), costing, null, tree)),
              answer.routing(),
              null);
      default -> output.export(terminal, tree, answer.export());
    }
    return ExitStatus.DONE;
  }

  private static Answer best(RoutedTree tree) {
    SolvedTree solved = tree.solved();
    List<String> summary = new ArrayList<>();
    summary.add("Best plan: " + RoutesText.figures(WhatIf.Figures.of(solved)));
    summary.addAll(RoutesText.verdict(tree));
    return new Answer(
        tree,
        tree.bound(),
        tree::plan,
        tree.exportPlan(),
        solved::inPlan,
        solved.planSize(),
        summary);
  }

  private void checkFlags() {
    List<String> choosers = new ArrayList<>();
    Optional.ofNullable(budget).ifPresent(given -> choosers.add("--budget"));
    Optional.ofNullable(cover).ifPresent(given -> choosers.add("--cover"));
    if (source.hasHurdle()) {
      choosers.add("--hurdle");
    }
    if (choosers.size() > 1) {
      throw CommandFailure.usage(
          choosers.get(0) + " and " + choosers.get(1) + " each choose the plan. Give one of them.");
    }
    if (fill && budget == null) {
      throw CommandFailure.usage("--fill is for --budget. Give that too, or leave it out.");
    }
    if (budget != null || cover != null) {
      source.chooseByLimit();
    }
  }

  private Answer answer(RoutedTree tree, ResultFormat format) {
    if (budget != null && !fill) {
      RoutedTree.Limited plain = tree.onFrontier(budget);
      List<String> summary = LimitText.summary(plain);
      // On a tree, a plan that meets its bound leaves nothing to look for.
      if (format == ResultFormat.TEXT && (!plain.plan().isOptimal() || tree.bound() != null)) {
        summary.addAll(LimitText.gain(plain.plan(), tree.limited(Goal.fill(budget)).plan()));
      }
      return Answer.of(plain, summary);
    }
    Goal goal = budget != null ? Goal.fill(budget) : cover;
    if (goal == null) {
      return best(tree);
    }
    RoutedTree.Limited found = tree.limited(goal);
    return Answer.of(found, LimitText.summary(found));
  }

  private List<String> text(SolvedTree solved, Answer answer, Costing costing) {
    List<Node> shown = solved.mostProfitable(answer.plan(), limit.shown(answer.size()));
    List<String> lines = new ArrayList<>(answer.summary());
    List<Material> materials = costing.materials();
    if (materials != null && !materials.isEmpty()) {
      lines.add("");
      lines.addAll(
          new TextTable<>(materials)
              .text("size", Material::size)
              .number(
                  "metres",
                  material ->
                      material.length() == null
                          ? ""
                          : String.format(Locale.ROOT, "%.2f", material.length()))
              .amount("cost", Material::cost)
              .lines());
    }
    lines.add("");
    lines.add("In the plan, by profit:");
    lines.addAll(table(shown));
    lines.addAll(ListLimit.rest(answer.size() - shown.size()));
    return lines;
  }

  static List<String> table(List<Node> nodes) {
    return new TextTable<>(nodes)
        .text("node", Node::id)
        .amount("profit", node -> Amounts.format(node.profit()))
        .amount("cost", node -> Amounts.format(node.cost()))
        .text("label", node -> Objects.requireNonNullElse(node.label(), ""))
        .lines();
  }
}
