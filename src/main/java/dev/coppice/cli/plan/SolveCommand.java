package dev.coppice.cli.plan;

import dev.coppice.cli.options.AmountFlag;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.TableFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.Objective;
import dev.coppice.planning.BudgetPlan;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Solution;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Find the best plan of a file, without Kafka, or of a live network.")
public final class SolveCommand implements Callable<Integer> {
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

  @Mixin private TableFormat format;
  @Mixin private TreeSource source;

  public SolveCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (budget != null && source.hasHurdle()) {
      throw CommandFailure.usage("--budget and --hurdle each choose the plan. Give one of them.");
    }
    SolvedTree study = source.study(terminal, algorithm);
    if (budget == null) {
      Solution s = study.solution();
      print(
          study,
          s,
          s.nodes(),
          "Best plan: "
              + TextOutput.figures(
                  s.objective(), s.profit(), s.cost(), s.ratio(), s.planSize(), s.networkSize()));
    } else {
      BudgetPlan b = new Rollout(study).within(budget);
      print(
          study,
          b,
          b.nodes(),
          "Within "
              + b.budget()
              + ": "
              + TextOutput.figures(
                  Objective.MAX_RATIO,
                  b.profit(),
                  b.cost(),
                  b.ratio(),
                  b.planSize(),
                  b.networkSize())
              + "\n"
              + (b.optimal()
                  ? "This is optimal: no plan within the budget earns more."
                  : "A plan within the budget may earn more, but none earns more than "
                      + b.upperBound()
                      + "."));
    }
    return ExitStatus.DONE;
  }

  private void print(SolvedTree study, Object result, List<String> plan, String summary)
      throws IOException {
    if (format.isTable()) {
      terminal.note(summary);
      format.printPlan(terminal, study.nodes(), plan);
    } else if (format.isJson()) {
      terminal.printJson(result);
    } else {
      TextOutput.list(terminal, "", plan);
      terminal.print(summary);
    }
  }
}
