package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.EventInput;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.planning.WhatIf;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show what an event would do, on a copy. Nothing is published.")
public final class WhatIfCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--event",
      paramLabel = "FILE",
      description = "One event as JSON; its networkId may be left out (default: standard input).")
  private Path eventFile = Path.of(EventInput.STANDARD_INPUT);

  @Mixin private ResultOutput.Lines output = new ResultOutput.Lines();
  @Mixin private ListLimit limit;
  @Mixin private TreeSource source;

  public WhatIfCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ResultFormat format = output.prepare();
    PlanInput tree = new PlanInput(source, terminal);
    List<NetworkEvent> events = new ArrayList<>();
    new EventInput(terminal, eventFile).forEach(tree.head().networkId(), events::add);
    if (events.size() != 1) {
      throw CommandFailure.refused(
          "A what-if takes one event, and got " + events.size() + ". Put all the changes in one.");
    }
    NetworkEvent event = events.get(0);
    NetworkHead head = tree.head();
    // A file stands for whichever network the event was written for.
    WhatIf result =
        WhatIf.of(
            source.isFile()
                ? new NetworkHead(
                    event.networkId(), head.version(), head.objective(), head.historyHash())
                : head,
            tree.nodes(),
            event,
            source.admission());
    if (format == ResultFormat.JSON) {
      output.json(terminal, Stream.of(result), tree.routing());
    } else {
      output.text(terminal, text(result, tree.caveat()));
    }
    return result.rejection() == null ? ExitStatus.DONE : ExitStatus.REFUSED;
  }

  private List<String> text(WhatIf result, List<String> caveat) {
    List<String> lines = new ArrayList<>();
    if (result.after() != null) {
      lines.add("Now:   " + figures(result.before()));
      lines.add("Then:  " + figures(result.after()));
      lines.addAll(caveat);
      if (result.added().isEmpty() && result.removed().isEmpty()) {
        lines.add("No node would enter or leave the plan.");
      }
      lines.addAll(listed(" would enter:", "+ ", result.added()));
      lines.addAll(listed(" would leave:", "- ", result.removed()));
    } else if (result.rejection() != null) {
      lines.add("It would be rejected: " + result.rejection().reason());
      lines.add("  " + Text.printable(result.rejection().message()));
    }
    return lines;
  }

  private List<String> listed(String verb, String mark, List<String> ids) {
    String heading = ids.size() + (ids.size() == 1 ? " node" : " nodes") + verb;
    return ids.isEmpty()
        ? List.of()
        : Stream.concat(Stream.of(heading), limit.lines(mark, ids).stream()).toList();
  }

  private static String figures(WhatIf.Figures f) {
    return TextOutput.figures(
        f.objective(), f.profit(), f.cost(), f.ratio(), f.planSize(), f.networkSize());
  }
}
