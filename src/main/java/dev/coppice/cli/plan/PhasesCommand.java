package dev.coppice.cli.plan;

import dev.coppice.cli.options.AmountFlag;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.export.PlanColumns;
import dev.coppice.files.report.ReportContent;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stages;
import dev.coppice.solver.Algorithm;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "List the order in which to build, starting with the best-ratio plan.")
public final class PhasesCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--stage-budget",
      paramLabel = "AMOUNT",
      converter = AmountFlag.class,
      description =
          "Group the phases into stages that each cost at most this, such as a year's money.")
  private @Nullable Long stageBudget;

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
    ResultFormat format = output.prepare();
    PlanInput input = PlanInput.forFormat(format, source, terminal);
    Rollout rollout = new Rollout(input.solve(Algorithm.AUTO));
    Stages stages = stageBudget == null ? null : Stages.within(rollout, stageBudget);
    RolloutText text = new RolloutText(rollout, stages, input.caveat());
    if (output.isToFile() || (format != ResultFormat.TEXT && format != ResultFormat.JSON)) {
      text.summary().forEach(terminal::note);
    }
    switch (format) {
      case TEXT -> output.text(terminal, text.lines(limit));
      case JSON ->
          output.json(terminal, stages == null ? rollout.all() : stages.all(), input.routing());
      case HTML ->
          output.report(terminal, ReportContent.of(input.reportSource(), rollout, null, stages));
      default -> output.table(terminal, input, PlanColumns.ofRollout(rollout, stages));
    }
    return ExitStatus.DONE;
  }
}
