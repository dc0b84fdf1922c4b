package dev.coppice.cli;

import dev.coppice.network.Head;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Text;
import dev.coppice.planning.WhatIf;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show what an event would do, on a copy. Nothing is published.")
final class WhatIfCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--event",
      paramLabel = "FILE",
      description = "One event as JSON; its networkId may be left out (default: standard input).")
  private Path eventFile = Path.of(EventInput.STANDARD_INPUT);

  @Mixin private LineFormat format;
  @Mixin private TreeSource source;

  WhatIfCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    TreeSource.Loaded tree = source.load(terminal);
    List<NetworkEvent> events = new ArrayList<>();
    new EventInput(terminal, eventFile).forEach(tree.head().networkId(), events::add);
    if (events.size() != 1) {
      throw Failure.refused(
          "A what-if takes one event, and got " + events.size() + ". Put all the changes in one.");
    }
    NetworkEvent event = events.get(0);
    Head head = tree.head();
    // A file stands for whichever network the event was written for.
    WhatIf result =
        WhatIf.of(
            source.isFile()
                ? new Head(event.networkId(), head.version(), head.objective(), head.historyHash())
                : head,
            tree.nodes(),
            event);
    if (format.isJson()) {
      terminal.printJson(result);
    } else if (result.after() != null) {
      Words.list(terminal, "+ ", result.added());
      Words.list(terminal, "- ", result.removed());
      terminal.print("Now:   " + figures(result.before()));
      terminal.print("Then:  " + figures(result.after()));
    } else if (result.rejection() != null) {
      terminal.print(
          "It would be rejected: "
              + result.rejection().reason()
              + "\n  "
              + Text.printable(result.rejection().message()));
    }
    return result.rejection() == null ? Main.DONE : Main.REFUSED;
  }

  private static String figures(WhatIf.Figures f) {
    return Words.figures(
        f.objective(), f.profit(), f.cost(), f.ratio(), f.planSize(), f.networkSize());
  }
}
