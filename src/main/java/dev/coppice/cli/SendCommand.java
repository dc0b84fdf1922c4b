package dev.coppice.cli;

import dev.coppice.client.Sender;
import dev.coppice.json.BadJson;
import dev.coppice.wire.Cluster;
import dev.coppice.wire.Serdes;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Send events written as JSON Lines, and return once the broker has them all.")
final class SendCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The events (default: standard input).")
  private Path file = Path.of(EventInput.STANDARD_INPUT);

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  private long sent;

  SendCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    EventInput input = new EventInput(terminal, file);
    try {
      if (input.canBeReadTwice()) {
        input.forEach(null, event -> {});
      }
      send(input);
    } catch (BadJson e) {
      throw Failure.refused(
          e.getMessage()
              + (sent == 0
                  ? "\nNothing was sent."
                  : "\nThe " + sent + " before it were sent; send the rest from that line on."));
    }
    if (format.isJson()) {
      terminal.printJson(Map.of("sent", sent));
    } else {
      terminal.print(
          "Sent "
              + sent
              + (sent == 1 ? " event." : " events.")
              + " 'coppice watch --all' shows outcomes.");
    }
    return Main.DONE;
  }

  private void send(EventInput input) {
    try (Cluster cluster = connection.cluster(terminal);
        Sender sender = new Sender(cluster, Serdes.of(cluster.settings()))) {
      try {
        input.forEach(
            null,
            event -> {
              sender.send(event, changes -> {});
              sent++;
            });
      } finally {
        sender.flush();
      }
    } catch (IllegalArgumentException e) {
      throw Failure.refused(String.valueOf(e.getMessage()));
    }
  }
}
