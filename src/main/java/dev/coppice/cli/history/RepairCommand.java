package dev.coppice.cli.history;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.streams.transactions.LostMarkers;
import dev.coppice.streams.transactions.OpenTransaction;
import dev.coppice.streams.transactions.TransactionWatch;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "End hanging transactions as their coordinator decided, so that nothing is lost.")
public final class RepairCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  public RepairCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    LostMarkers.Result result;
    try (Cluster cluster = new Cluster(connection.settings(terminal))) {
      result =
          LostMarkers.write(
              cluster,
              TransactionWatch.topicsOf(
                  cluster.topics(), DeploymentLayout.of(cluster).applicationId()));
    }
    for (LostMarkers.Written marker : result.written()) {
      if (format.isJson()) {
        terminal.printJson(marker);
      } else {
        terminal.print(marker.describe());
      }
    }
    if (!result.unknown().isEmpty()) {
      OpenTransaction first = result.unknown().get(0);
      throw CommandFailure.refused(
          "Cannot tell how the transaction at offset "
              + first.offset()
              + " of "
              + first.log()
              + " ended, so it is left as it is. Use credentials that may read __transaction_state. If these may, that log no longer has it: see \"Hanging transactions\" in docs/operations.md.");
    }
    if (!result.ending().isEmpty()) {
      terminal.note("The brokers are still ending a transaction. Run this again if it stays open.");
    } else if (result.written().isEmpty()) {
      terminal.note("No transaction hangs.");
    }
    return ExitStatus.DONE;
  }
}
