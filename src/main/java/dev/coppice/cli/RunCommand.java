package dev.coppice.cli;

import dev.coppice.wire.Setting;
import dev.coppice.wire.Settings;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the service until it is stopped.")
final class RunCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--embedded",
      description = "Also run a broker and a schema registry, on loopback.")
  private boolean embedded;

  @Mixin private ServerOptions server;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of new topics (default: 4). To change it later, see 'migrate'.")
  private @Nullable Integer partitions;

  @Option(
      names = "--replication-factor",
      paramLabel = "N",
      description = "Replicas of new topics (default: one a broker, up to 3).")
  private @Nullable Integer replication;

  @Option(
      names = "--allow-expiring-events",
      description = "Start even if the events topic expires or is compacted.")
  private @Nullable Boolean allowExpiring;

  @Mixin private ConnectionOptions connection;

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (embedded && connection.namesServers()) {
      throw Failure.usage(
          "--embedded starts its own broker and registry. Choose their ports with --kafka-port and --registry-port instead.");
    }
    Settings settings =
        server
            .applyTo(connection.settings(terminal))
            .with(Setting.TOPIC_PARTITIONS, partitions)
            .with(Setting.TOPIC_REPLICATION, replication)
            .with(Setting.ALLOW_EXPIRING_EVENTS, allowExpiring);
    try (Instance instance = new Instance()) {
      Instance.Running running = instance.start(settings, embedded);
      if (embedded) {
        terminal.note(Words.embedded(running));
      }
      terminal.note("Web view   " + running.url());
      running.awaitReady();
      terminal.note("Coppice is ready.");
      throw running.awaitFailure();
    }
  }
}
