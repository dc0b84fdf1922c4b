package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explainer;
import dev.coppice.planning.Explanation;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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

  @Mixin private ResultOutput.Lines output = new ResultOutput.Lines();
  @Mixin private TreeSource source;

  public ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ResultFormat format = output.prepare();
    PlanInput input = new PlanInput(source, terminal);
    SolvedTree solved = input.solve(Algorithm.AUTO);
    Explanation explanation = new Explainer(solved, new Rollout(solved)).explain(nodeId);
    if (format == ResultFormat.JSON) {
      output.json(terminal, Stream.of(explanation), input.routing());
    } else {
      output.text(terminal, text(explanation, input.caveat()));
    }
    return ExitStatus.DONE;
  }

  private static List<String> text(Explanation e, List<String> caveat) {
    List<String> lines = new ArrayList<>();
    lines.add(
        Text.printable(e.nodeId() + (e.label() == null ? "" : " (" + e.label() + ")"))
            + (e.inPlan() ? " is in the plan. " : " is out of the plan. ")
            + e.message());
    lines.add("  own figures   profit " + e.profit() + ", cost " + e.cost());
    lines.add("  rate to meet  " + TextOutput.ratio(e.rate()));
    lines.add(
        "  entry rate    "
            + (e.phase() == null
                ? "none: it is out at every hurdle"
                : (e.entryRate() == null ? "none: it is in at every hurdle" : e.entryRate())
                    + " (phase "
                    + e.phase()
                    + ")"));
    lines.add(
        "  to flip it    "
            + (e.profitChange() == null
                ? "no change of its profit can"
                : (e.inPlan() ? "lower" : "raise")
                    + " its profit by "
                    + e.profitChange().replace("-", "")));
    lines.addAll(caveat);
    return lines;
  }
}
