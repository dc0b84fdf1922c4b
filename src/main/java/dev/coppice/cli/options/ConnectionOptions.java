package dev.coppice.cli.options;

import dev.coppice.cli.terminal.Heading;
import dev.coppice.cli.terminal.Logging;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.config.KeyCheck;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach Kafka. A flag beats a variable, which beats the file, which beats the default. */
@Heading(Heading.Group.KAFKA)
public final class ConnectionOptions {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Kafka brokers (default: 127.0.0.1:9092).")
  private @Nullable String brokers;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The schema registry (default: http://127.0.0.1:8081).")
  private @Nullable String registry;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "The start of the topics' names (default: coppice).")
  private @Nullable String prefix;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings for Coppice, Kafka and the registry, as key=value lines.")
  private @Nullable Path file;

  private boolean keysChecked;

  /** Also sets up logging for a short command, and checks the keys. */
  public Settings settings(Terminal terminal) {
    String variable = terminal.environment().getOrDefault(Settings.FILE_VARIABLE, "");
    Settings settings =
        Settings.load(
                file != null || variable.isEmpty() ? file : Path.of(variable),
                terminal.environment())
            .with(Setting.BOOTSTRAP_SERVERS, brokers)
            .with(Setting.SCHEMA_REGISTRY_URL, registry)
            .with(Setting.TOPIC_PREFIX, prefix);
    Logging.forCommand(settings);
    if (!keysChecked) {
      KeyCheck.check(settings, terminal::note);
      keysChecked = true;
    }
    return settings;
  }

  public boolean namesServers() {
    return brokers != null || registry != null;
  }
}
