package dev.coppice.cli.service;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.ServerOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run the service until it is stopped.")
public final class RunCommand implements Callable<Integer> {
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

  public RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (embedded && connection.namesServers()) {
      throw CommandFailure.usage(
          "--embedded starts its own broker and registry. Choose their ports with --kafka-port and --registry-port instead.");
    }
    Settings settings =
        server
            .applyTo(connection.settings(terminal))
            .with(Setting.TOPIC_PARTITIONS, partitions)
            .with(Setting.TOPIC_REPLICATION, replication)
            .with(Setting.ALLOW_EXPIRING_EVENTS, allowExpiring);
    try (ServiceProcess instance = new ServiceProcess()) {
      ServiceProcess.Running running = instance.start(settings, embedded);
      if (embedded) {
        terminal.note(running.addresses());
      }
      terminal.note("Web view   " + running.url());
      running.awaitReady();
      terminal.note("Coppice is ready.");
      throw running.awaitFailure();
    }
  }
}
