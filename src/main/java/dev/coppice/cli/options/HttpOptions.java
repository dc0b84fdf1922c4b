package dev.coppice.cli.options;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a process that runs until it is stopped listens for HTTP. */
public final class HttpOptions {
  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The HTTP port, or 0 for any (default: 8080; for bridge, any).")
  private @Nullable Integer port;

  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description =
          "Where HTTP listens (default: 127.0.0.1). Beyond loopback, set COPPICE_HTTP_TOKEN.")
  private @Nullable String host;

  @Option(names = "--http-allow-open", description = "Listen beyond loopback without a token.")
  private @Nullable Boolean allowOpen;

  public Settings applyTo(Settings settings) {
    return settings
        .with(Setting.HTTP_PORT, port)
        .with(Setting.HTTP_HOST, host)
        .with(Setting.HTTP_ALLOW_OPEN, allowOpen);
  }
}
