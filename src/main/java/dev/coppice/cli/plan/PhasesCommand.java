package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.TableFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.files.export.Column;
import dev.coppice.planning.Phase;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "List the order in which to build, starting with the best-ratio plan.")
public final class PhasesCommand implements Callable<Integer> {
  private static final String ROW = "%5s  %14s  %14s  %14s  %10s  %7s  %s";

  private final Terminal terminal;

  @Mixin private TableFormat format;
  @Mixin private TreeSource source;

  public PhasesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    SolvedTree study = source.study(terminal, Algorithm.AUTO);
    Rollout rollout = new Rollout(study);
    if (format.isTable()) {
      format.printTable(
          terminal,
          study.nodes(),
          Column.flag("inPlan", study::inPlan),
          Column.number(
              "phase",
              row -> rollout.phaseOf(row) == 0 ? null : Integer.toString(rollout.phaseOf(row))),
          Column.number("entryRate", rollout::entryRate));
      return ExitStatus.DONE;
    }
    if (!format.isJson()) {
      terminal.print(
          String.format(
              ROW,
              "phase",
              "marginal ratio",
              "total profit",
              "total cost",
              "ratio",
              "nodes",
              "adds"));
    }
    for (int number = 1; number <= rollout.phases(); number++) {
      Phase phase = rollout.phase(number);
      if (format.isJson()) {
        terminal.printJson(phase);
      } else {
        terminal.print(
            String.format(
                ROW,
                number,
                TextOutput.ratio(phase.marginalRatio()),
                phase.profit(),
                phase.cost(),
                TextOutput.ratio(phase.ratio()),
                phase.planSize(),
                TextOutput.some(phase.added())));
      }
    }
    return ExitStatus.DONE;
  }
}
