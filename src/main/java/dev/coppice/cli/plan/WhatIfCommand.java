package dev.coppice.cli.plan;

import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.EventInput;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import dev.coppice.planning.CostingText;
import dev.coppice.planning.Discounting;
import dev.coppice.planning.WhatIf;
import dev.coppice.study.NeedsFixedCosts;
import dev.coppice.study.Rerouted;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.RoutingBound;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = {
      "Show what an event would do, on a copy. Nothing is published.",
      "",
      "Example:",
      "  coppice what-if town.csv --event dairy-signs.json",
      ""
    })
public final class WhatIfCommand implements Callable<Integer> {
  /** What {@code --reroute} adds to the JSON. The bound is that of the plan after the event. */
  record NewRoutes(List<String> moved, @Nullable RoutingBound routing) {}

  private final Terminal terminal;

  @Option(
      names = "--event",
      paramLabel = "FILE",
      description = "One event as JSON; its networkId may be left out (default: standard input).")
  private Path eventFile = Path.of(EventInput.STANDARD_INPUT);

  @Option(
      names = "--reroute",
      description =
          "With --route, choose the routes again after the event. It may then also name a link as a~b, or a street as street:ID.")
  private boolean reroute;

  @Mixin private ResultOutput.Lines output = new ResultOutput.Lines();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public WhatIfCommand(Terminal terminal) {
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
    Rerouted answer;
    try (RouteProgress progress = new RouteProgress(terminal)) {
      tree = source.load(terminal, progress);
      NetworkEvent event = event();
      answer =
          reroute ? tree.whatIfRerouted(event) : new Rerouted(tree.whatIf(event), List.of(), null);
    }
    RoutedTree after = answer.tree();
    if (format == ResultFormat.JSON) {
      output.json(
          terminal,
          Stream.of(answer.whatIf()),
          tree,
          after == null ? null : new NewRoutes(answer.moved(), after.bound()));
    } else {
      output.text(
          terminal,
          text(
              tree,
              answer,
              after == null ? RoutesText.caveatWithRemedy(tree) : RoutesText.verdict(after)));
    }
    return answer.whatIf().rejection() == null ? ExitStatus.DONE : ExitStatus.REFUSED;
  }

  private NetworkEvent event() {
    List<NetworkEvent> events = new ArrayList<>();
    new EventInput(terminal, eventFile).forEach(source.networkId(), events::add);
    if (events.size() != 1) {
      throw CommandFailure.refused(
          "A what-if takes one event, and got " + events.size() + ". Put all the changes in one.");
    }
    return events.get(0);
  }

  private static @Nullable String value(RoutedTree tree, WhatIf.Figures plan) {
    Discounting discounting = tree.discounting();
    return discounting == null
        ? null
        : CostingText.number(
            new BigDecimal(
                discounting.value(Amounts.parse(plan.profit()), Amounts.parse(plan.cost())).npv()),
            RoundingMode.HALF_EVEN);
  }

  private List<String> text(RoutedTree tree, Rerouted answer, List<String> onRoutes) {
    WhatIf result = answer.whatIf();
    List<String> lines = new ArrayList<>();
    if (result.after() != null) {
      lines.add("Now:   " + RoutesText.figures(result.before()));
      lines.add("Then:  " + RoutesText.figures(result.after()));
      if (tree.discounting() != null) {
        lines.add(
            "Net present value: "
                + value(tree, result.before())
                + " now, and "
                + value(tree, result.after())
                + " then.");
      }
      lines.addAll(onRoutes);
      lines.addAll(RoutesText.changes(result, answer.moved(), limit));
    } else if (result.rejection() != null) {
      lines.add("It would be rejected: " + result.rejection().reason());
      lines.add("  " + Text.printable(result.rejection().message()));
    }
    return lines;
  }
}
