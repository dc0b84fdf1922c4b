package dev.coppice.cli.options;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The folder and the ports of a running service. */
public final class ServerOptions {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Local state and embedded data (default: coppice-data; for demo, a temporary folder).")
  private @Nullable Path dataDir;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The embedded broker's port (default: 9092; 0 for any).")
  private @Nullable Integer kafkaPort;

  @Option(
      names = "--registry-port",
      paramLabel = "N",
      description = "The embedded registry's port (default: 8081; 0 for any).")
  private @Nullable Integer registryPort;

  @Mixin private HttpOptions http;

  @Option(
      names = "--http-allow-writes",
      description = "Take events at POST /api/events. Beyond loopback, this needs the token.")
  private @Nullable Boolean allowWrites;

  public Settings applyTo(Settings settings) {
    return http.applyTo(settings)
        .with(Setting.DATA_DIR, dataDir)
        .with(Setting.KAFKA_PORT, kafkaPort)
        .with(Setting.REGISTRY_PORT, registryPort)
        .with(Setting.HTTP_ALLOW_WRITES, allowWrites);
  }
}
