package dev.coppice.cli.plan;

import dev.coppice.cli.options.TreeSource;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.EventInput;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.planning.WhatIf;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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

  @Mixin private LineFormat format;
  @Mixin private TreeSource source;

  public WhatIfCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    TreeSource.Loaded tree = source.load(terminal);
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
    if (format.isJson()) {
      terminal.printJson(result);
    } else if (result.after() != null) {
      TextOutput.list(terminal, "+ ", result.added());
      TextOutput.list(terminal, "- ", result.removed());
      terminal.print("Now:   " + figures(result.before()));
      terminal.print("Then:  " + figures(result.after()));
    } else if (result.rejection() != null) {
      terminal.print(
          "It would be rejected: "
              + result.rejection().reason()
              + "\n  "
              + Text.printable(result.rejection().message()));
    }
    return result.rejection() == null ? ExitStatus.DONE : ExitStatus.REFUSED;
  }

  private static String figures(WhatIf.Figures f) {
    return TextOutput.figures(
        f.objective(), f.profit(), f.cost(), f.ratio(), f.planSize(), f.networkSize());
  }
}
