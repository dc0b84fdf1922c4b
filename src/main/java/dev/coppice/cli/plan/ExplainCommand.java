package dev.coppice.cli.plan;

import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.model.Text;
import dev.coppice.planning.Explanation;
import dev.coppice.planning.WhatIf;
import dev.coppice.study.Alternative;
import dev.coppice.study.NeedsFixedCosts;
import dev.coppice.study.RoutedTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Say why a node is in or out of the plan, and what would flip it.",
      "",
      "Example:",
      "  coppice explain town.csv --node dairy",
      ""
    })
public final class ExplainCommand implements Callable<Integer> {
  /** The JSON of an {@link Alternative}, with the field names of a what-if. */
  record OtherRoutes(
      WhatIf.@Nullable Figures after,
      List<String> added,
      List<String> removed,
      List<String> moved,
      @Nullable String profitChange,
      boolean optimal) {
    static OtherRoutes of(Alternative other) {
      WhatIf plan = other.flipped().whatIf();
      return new OtherRoutes(
          plan.after(),
          plan.added(),
          plan.removed(),
          other.flipped().moved(),
          other.profitChange(),
          other.optimal());
    }
  }

  private final Terminal terminal;

  @Option(
      names = "--node",
      paramLabel = "ID",
      required = true,
      description = "The node to explain.")
  private String nodeId;

  @Option(
      names = "--reroute",
      description = "With --route, also give the best plan on any routes that flips the node.")
  private boolean reroute;

  @Mixin private ResultOutput.Lines output = new ResultOutput.Lines();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ResultFormat format = output.prepare();
    source.refuseLoadLimits(NeedsFixedCosts.CHANGE);
    if (reroute) {
      source.checkReroute();
    }
    RoutedTree tree;
    Explanation explanation;
    Alternative other;
    try (RouteProgress progress = new RouteProgress(terminal)) {
      tree = source.load(terminal, progress);
      explanation = tree.explain(nodeId);
      other = reroute ? tree.alternative(nodeId) : null;
    }
    if (format == ResultFormat.JSON) {
      output.json(
          terminal, Stream.of(explanation), tree, other == null ? null : OtherRoutes.of(other));
    } else {
      output.text(
          terminal,
          text(
              explanation,
              other == null
                  ? RoutesText.caveatWithRemedy(tree)
                  : text(other, explanation.inPlan())));
    }
    return ExitStatus.DONE;
  }

  private List<String> text(Alternative other, boolean inPlan) {
    WhatIf plan = other.flipped().whatIf();
    String change = other.profitChange();
    List<String> lines = new ArrayList<>(List.of(""));
    if (plan.after() == null || change == null) {
      lines.add(
          "No other routes flip it. "
              + Text.printable(Objects.requireNonNull(plan.rejection()).message()));
      return lines;
    }
    lines.add(
        "That is on the chosen routes. On "
            + (other.optimal() ? "any routes:" : "the best others that were found:"));
    lines.add("  now           " + RoutesText.figures(plan.before()));
    lines.add(
        (inPlan ? "  without it    " : "  with it       ") + RoutesText.figures(plan.after()));
    lines.add(
        "  to flip it    "
            + (change.equals("0")
                ? "no change is needed: those routes are as good"
                : flip(inPlan, change)));
    lines.addAll(RoutesText.changes(plan, other.flipped().moved(), limit));
    return lines;
  }

  private static String flip(boolean inPlan, String profitChange) {
    return (inPlan ? "lower" : "raise") + " its profit by " + profitChange.replace("-", "");
  }

  private static List<String> text(Explanation e, List<String> onRoutes) {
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
                : flip(e.inPlan(), e.profitChange())));
    lines.addAll(onRoutes);
    return lines;
  }
}
