package dev.coppice.cli;

import dev.coppice.files.export.Column;
import dev.coppice.planning.Phase;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Study;
import dev.coppice.solver.Algorithm;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "List the order in which to build, starting with the best-ratio plan.")
final class PhasesCommand implements Callable<Integer> {
  private static final String ROW = "%5s  %14s  %14s  %14s  %10s  %7s  %s";

  private final Terminal terminal;

  @Mixin private TableFormat format;
  @Mixin private TreeSource source;

  PhasesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Study study = source.study(terminal, Algorithm.AUTO);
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
      return Main.DONE;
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
                Words.ratio(phase.marginalRatio()),
                phase.profit(),
                phase.cost(),
                Words.ratio(phase.ratio()),
                phase.planSize(),
                Words.some(phase.added())));
      }
    }
    return Main.DONE;
  }
}
