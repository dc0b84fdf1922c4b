package dev.coppice.cli.history;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.SecondsFlag;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.snapshots.FullSnapshot;
import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Snapshot every network now, so that the history before can be deleted.")
public final class SnapshotCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = SecondsFlag.class,
      description = "How long to wait for a running service to make them (default: 300).")
  private Duration timeout = Duration.ofMinutes(5);

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  public SnapshotCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    FullSnapshot.Result result;
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        ProgressLine progress = new ProgressLine(terminal, "Partitions")) {
      result = FullSnapshot.take(DeploymentTopics.of(cluster), timeout, progress);
    }
    if (format.isJson()) {
      terminal.printJson(result);
    } else {
      terminal.print(
          "Wrote snapshots of "
              + result.networks()
              + (result.networks() == 1 ? " network." : " networks.")
              + " With --format json, this lists the offsets before which the topics may be deleted.");
    }
    if (!result.failed().isEmpty()) {
      throw CommandFailure.refused(
          "No snapshot could be made of "
              + Text.quote(result.failed().get(0))
              + (result.failed().size() > 1 ? " and " + (result.failed().size() - 1) + " more" : "")
              + ", so their partitions must be kept whole. Start the service, which has their trees, and run this again.");
    }
    return ExitStatus.DONE;
  }
}
