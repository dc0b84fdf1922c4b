package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Explanation;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Say why a node is in or out of the plan, and what would flip it.")
public final class ExplainCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--node",
      paramLabel = "ID",
      required = true,
      description = "The node to explain.")
  private String nodeId;

  @Mixin private LineFormat format;
  @Mixin private TreeSource source;

  public ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    SolvedTree study = source.study(terminal, Algorithm.AUTO);
    Explanation e = new Explainer(study, new Rollout(study)).explain(nodeId);
    if (format.isJson()) {
      terminal.printJson(e);
      return ExitStatus.DONE;
    }
    terminal.print(
        Text.printable(e.nodeId() + (e.label() == null ? "" : " (" + e.label() + ")"))
            + (e.inPlan() ? " is in the plan. " : " is out of the plan. ")
            + e.message());
    terminal.print("  own figures   profit " + e.profit() + ", cost " + e.cost());
    terminal.print("  rate to meet  " + TextOutput.ratio(e.rate()));
    terminal.print(
        "  entry rate    "
            + (e.phase() == null
                ? "none: it is out at every hurdle"
                : (e.entryRate() == null ? "none: it is in at every hurdle" : e.entryRate())
                    + " (phase "
                    + e.phase()
                    + ")"));
    terminal.print(
        "  to flip it    "
            + (e.profitChange() == null
                ? "no change of its profit can"
                : (e.inPlan() ? "lower" : "raise")
                    + " its profit by "
                    + e.profitChange().replace("-", "")));
    return ExitStatus.DONE;
  }
}
