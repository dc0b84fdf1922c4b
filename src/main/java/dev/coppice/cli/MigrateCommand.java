package dev.coppice.cli;

import dev.coppice.network.Limits;
import dev.coppice.wire.Cluster;
import dev.coppice.wire.Setting;
import dev.coppice.wire.Settings;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Copy all events to a deployment with another partition count.")
final class MigrateCommand implements Callable<Integer> {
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

  MigrateCommand(Terminal terminal) {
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
    return Main.DONE;
  }
}
