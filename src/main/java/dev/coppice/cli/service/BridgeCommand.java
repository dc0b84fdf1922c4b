package dev.coppice.cli.service;

import dev.coppice.bridge.Bridge;
import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.FeedFlags;
import dev.coppice.cli.options.HttpOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Logging;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.web.Access;
import dev.coppice.web.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Keep networks equal to a parent table, or routed along a table of streets, until stopped.")
public final class BridgeCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--from-topic",
      paramLabel = "TOPIC",
      required = true,
      description = "The table's topic, such as db.public.nodes.")
  private String topic;

  @Option(
      names = "--transaction-topic",
      paramLabel = "TOPIC",
      description =
          "Where the connector ends its transactions, or none (default: db.transaction for db.public.nodes).")
  private @Nullable String transactionTopic;

  @Mixin private FeedFlags table;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Local state (default: coppice-data).")
  private @Nullable Path dataDir;

  @Mixin private HttpOptions http;
  @Mixin private ConnectionOptions connection;

  public BridgeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws InterruptedException {
    FeedOptions options = table.feedOptions();
    Settings settings =
        http.applyTo(connection.settings(terminal))
            .with(Setting.DATA_DIR, dataDir)
            .with(Setting.HTTP_ALLOW_WRITES, false)
            // The service may have the usual port on this machine.
            .withDefault(Setting.HTTP_PORT.key(), "0");
    Access access = new Access(settings);
    Logging.forService(settings, null);
    PrometheusMeterRegistry metrics = ServiceProcess.newMetrics();
    try (ServiceProcess process = new ServiceProcess()) {
      Bridge bridge =
          process.own(
              new Bridge(settings, topic, transactionTopic, options, metrics, terminal::note));
      HttpServer server =
          process.own(new HttpServer(access, bridge::isLive, bridge::isReady, metrics));
      terminal.note(
          "Group      " + bridge.applicationId() + "\nMetrics    " + server.url() + "metrics");
      CompletableFuture<RuntimeException> failure = bridge.failure();
      while (!bridge.isReady() && !failure.isDone()) {
        Thread.sleep(20);
      }
      if (!failure.isDone()) {
        terminal.note("The bridge is ready.");
      }
      throw CommandFailure.refused(String.valueOf(failure.join().getMessage()));
    }
  }
}
