package dev.coppice.cli.history;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.history.migrate.Migration;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.kafka.Cluster;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Copy all events to a deployment with another partition count.")
public final class MigrateCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--to-prefix",
      paramLabel = "PREFIX",
      required = true,
      description =
          "The topic prefix of the new deployment, which has been started and has no events.")
  private String prefix;

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  public MigrateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Settings settings = connection.settings(terminal);
    Settings target =
        settings
            .with(Setting.TOPIC_PREFIX, prefix)
            .withDefault("max.request.size", Integer.toString(2 * Limits.RECORD_BYTES));
    try (Cluster from = new Cluster(settings);
        Cluster to = new Cluster(target)) {
      long copied = new Migration(from, to).run();
      if (format.isJson()) {
        terminal.printJson(Map.of("copied", copied));
      } else {
        terminal.print(
            "Copied "
                + copied
                + " records to "
                + to.topics().events()
                + ". Audit it before producers move there.");
      }
    }
    return ExitStatus.DONE;
  }
}
