package dev.coppice.cli.events;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.SecondsFlag;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.internal.OutcomeFollower;
import dev.coppice.config.Topics;
import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Print recommendations or rejections as they are committed.")
public final class WatchCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--network", paramLabel = "ID", description = "Only this network.")
  private @Nullable String networkId;

  @Option(
      names = "--from-beginning",
      description = "Start with the first outcome, not with the next.")
  private boolean fromBeginning;

  @Option(names = "--rejections", description = "Rejections in place of recommendations.")
  private boolean rejections;

  @Option(names = "--all", description = "Both recommendations and rejections.")
  private boolean all;

  @Option(names = "--max", paramLabel = "N", description = "Stop after this many outcomes.")
  private long max = Long.MAX_VALUE;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = SecondsFlag.class,
      description = "Stop after this long.")
  private Duration timeout = Duration.ofDays(36_500);

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  public WatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (max < 0) {
      throw CommandFailure.usage("--max is " + max + ". Give 0 or more.");
    }
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        OutcomeFollower reader = new OutcomeFollower(cluster, Serdes.of(cluster.settings()))) {
      reader.seek(starts(cluster));
      long start = System.nanoTime();
      // checkError() flushes, and notices that whoever reads the output has gone.
      for (long shown = 0; shown < max && !terminal.out().checkError(); shown++) {
        Duration left = timeout.minusNanos(System.nanoTime() - start);
        Outcome outcome =
            left.isNegative()
                ? null
                : reader.next(left, o -> networkId == null || networkId.equals(o.networkId()));
        if (outcome == null) {
          break;
        }
        format.print(terminal, outcome);
      }
    }
    return ExitStatus.DONE;
  }

  /** A rejection can be in any partition, if its record named the network under another key. */
  private Map<TopicPartition, Long> starts(Cluster cluster) {
    int partitions = DeploymentLayout.partitionsInUse(cluster);
    Map<TopicPartition, Long> starts = new HashMap<>();
    for (int p = 0; p < partitions; p++) {
      if (all || rejections) {
        starts.put(new TopicPartition(cluster.topics().rejections(), p), 0L);
      }
      if ((all || !rejections) && (networkId == null || Topics.home(networkId, partitions) == p)) {
        starts.put(new TopicPartition(cluster.topics().recommendations(), p), 0L);
      }
    }
    starts.replaceAll((log, unset) -> fromBeginning ? cluster.start(log) : cluster.stableEnd(log));
    return starts;
  }
}
