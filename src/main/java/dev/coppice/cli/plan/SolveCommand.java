package dev.coppice.cli.plan;

import dev.coppice.cli.options.AmountFlag;
import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.cli.terminal.TextTable;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.planning.BudgetPlan;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.planning.WhatIf;
import dev.coppice.solver.Algorithm;
import dev.coppice.study.RoutedTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
  /** A plan's JSON fields, a test for its nodes, their count, and the lines that sum it up. */
  private record Answer(
      Supplier<Object> fields, IntPredicate plan, int size, List<String> summary) {}

  private final Terminal terminal;

  @Option(
      names = "--algorithm",
      paramLabel = "auto|linear|newton|bisection",
      description = "All give the same plan (default: auto).")
  private Algorithm algorithm = Algorithm.AUTO;

  @Option(
      names = "--budget",
      paramLabel = "AMOUNT",
      converter = AmountFlag.class,
      description = "The last frontier plan that costs at most this, with a bound on any other.")
  private @Nullable Long budget;

  @Mixin private ResultOutput.Plans output = new ResultOutput.Plans();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public SolveCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (budget != null && source.hasHurdle()) {
      throw CommandFailure.usage("--budget and --hurdle each choose the plan. Give one of them.");
    }
    ResultFormat format = output.prepare();
    RoutedTree tree;
    try (RouteProgress progress = new RouteProgress(terminal)) {
      tree = source.load(terminal, progress, algorithm, format == ResultFormat.HTML);
    }
    Answer answer = budget == null ? best(tree) : within(tree, budget);
    if (output.isToFile() || (format != ResultFormat.TEXT && format != ResultFormat.JSON)) {
      answer.summary().forEach(terminal::note);
    }
    switch (format) {
      case TEXT -> output.text(terminal, text(tree.solved(), answer));
      case JSON -> output.json(terminal, Stream.of(answer.fields().get()), tree);
      default ->
          output.export(
              terminal,
              tree,
              budget == null ? tree.exportPlan() : tree.exportWithin(Amounts.format(budget)));
    }
    return ExitStatus.DONE;
  }

  private static Answer best(RoutedTree tree) {
    SolvedTree solved = tree.solved();
    List<String> summary = new ArrayList<>();
    summary.add("Best plan: " + RoutesText.figures(WhatIf.Figures.of(solved)));
    summary.addAll(RoutesText.verdict(tree));
    return new Answer(tree::plan, solved::inPlan, solved.planSize(), summary);
  }

  private static Answer within(RoutedTree tree, long budget) {
    BudgetPlan b = tree.within(Amounts.format(budget));
    Rollout rollout = tree.rollout();
    String onTheseRoutes = tree.bound() == null ? "" : " on these routes";
    List<String> summary = new ArrayList<>();
    summary.add(
        "Within "
            + b.budget()
            + ": "
            + TextOutput.figures(
                Objective.MAX_RATIO,
                b.profit(),
                b.cost(),
                b.ratio(),
                b.planSize(),
                b.networkSize()));
    summary.add(
        b.optimal()
            ? "This is optimal" + onTheseRoutes + ": no plan within the budget earns more."
            : "A plan within the budget may earn more, but none"
                + onTheseRoutes
                + " earns more than "
                + b.upperBound()
                + ".");
    summary.addAll(RoutesText.caveat(tree));
    return new Answer(
        () -> b, rollout.planOf(rollout.lastStepWithin(budget)), b.planSize(), summary);
  }

  private List<String> text(SolvedTree solved, Answer answer) {
    List<Node> shown = solved.mostProfitable(answer.plan(), limit.shown(answer.size()));
    List<String> lines = new ArrayList<>(answer.summary());
    lines.add("");
    lines.add("In the plan, by profit:");
    lines.addAll(table(shown));
    lines.addAll(ListLimit.rest(answer.size() - shown.size()));
    return lines;
  }

  private static List<String> table(List<Node> nodes) {
    return new TextTable<>(nodes)
        .text("node", Node::id)
        .amount("profit", node -> Amounts.format(node.profit()))
        .amount("cost", node -> Amounts.format(node.cost()))
        .text("label", node -> Objects.requireNonNullElse(node.label(), ""))
        .lines();
  }
}
