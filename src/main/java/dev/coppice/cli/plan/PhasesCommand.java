package dev.coppice.cli.plan;

import dev.coppice.cli.options.AmountFlag;
import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.network.model.Amounts;
import dev.coppice.planning.Phase;
import dev.coppice.planning.Stage;
import dev.coppice.planning.Stages;
import dev.coppice.solver.Algorithm;
import dev.coppice.study.RoutedTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "List the order in which to build, starting with the best-ratio plan.",
      "",
      "Example:",
      "  coppice phases town.csv --stage-budget 100000 --fill --output roll-out.html",
      ""
    })
public final class PhasesCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--stage-budget",
      paramLabel = "AMOUNT",
      converter = AmountFlag.class,
      description =
          "Group the phases into stages that each cost at most this, such as a year's money.")
  private @Nullable Long stageBudget;

  @Option(
      names = "--fill",
      description =
          "Spend each stage's money as well as it can be. It never earns less over the years.")
  private boolean fill;

  @Mixin private ResultOutput.Plans output = new ResultOutput.Plans();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public PhasesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (stageBudget != null && stageBudget <= 0) {
      throw CommandFailure.usage(
          "--stage-budget is what one stage may cost. Give an amount above zero.");
    }
    if (fill && stageBudget == null) {
      throw CommandFailure.usage("--fill is for --stage-budget. Give that too, or leave it out.");
    }
    ResultFormat format = output.prepare();
    RoutedTree tree;
    try (RouteProgress progress = new RouteProgress(terminal)) {
      tree = source.load(terminal, progress, Algorithm.AUTO, format == ResultFormat.HTML);
    }
    Stages stages = stageBudget == null ? null : tree.staged(Amounts.format(stageBudget), fill);
    List<String> remarks = new ArrayList<>();
    if (stages != null && stageBudget != null && !fill && format == ResultFormat.TEXT) {
      remarks.addAll(LimitText.gain(stages, tree.staged(Amounts.format(stageBudget), true)));
    }
    if (tree.sizing() == null) {
      remarks.addAll(RoutesText.caveat(tree));
    } else {
      remarks.addAll(RoutesText.verdict(tree));
      remarks.add(
          "This only orders that plan, and keeps its sizes. A plan that stopped early could be built more cheaply, or serve others.");
      if (!tree.measures().addsLoadsUp()) {
        remarks.add("With diversity, the loads are checked for the finished plan only.");
      }
    }
    RolloutText text = new RolloutText(tree, stages, remarks);
    if (output.isToFile() || (format != ResultFormat.TEXT && format != ResultFormat.JSON)) {
      text.summary().forEach(terminal::note);
    }
    switch (format) {
      case TEXT -> output.text(terminal, text.lines(limit));
      case JSON ->
          output.json(
              terminal,
              stages == null
                  ? Costed.inTurn(tree.phases(), Phase::added, tree)
                  : Costed.inTurn(stages.all(), Stage::added, tree),
              tree);
      default ->
          output.export(
              terminal, tree, stages == null ? tree.exportPhases() : tree.exportStages(stages));
    }
    return ExitStatus.DONE;
  }
}
