package dev.coppice.cli.events;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.EventInput;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.internal.EventSender;
import dev.coppice.json.BadJson;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Send events written as JSON Lines, and return once the broker has them all.")
public final class SendCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "The events (default: standard input).")
  private Path file = Path.of(EventInput.STANDARD_INPUT);

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  private long sent;

  public SendCommand(Terminal terminal) {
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
      throw CommandFailure.refused(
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
    return ExitStatus.DONE;
  }

  private void send(EventInput input) {
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        EventSender sender = new EventSender(cluster, Serdes.of(cluster.settings()))) {
      EventSender.Batch batch = sender.newBatch();
      try {
        input.forEach(
            null,
            event -> {
              batch.send(event);
              sent++;
            });
      } finally {
        // A failure to send outranks bad JSON further on, whose message says that the rest was
        // sent.
        batch.close();
      }
    } catch (IllegalArgumentException e) {
      throw CommandFailure.refused(String.valueOf(e.getMessage()));
    }
  }
}
