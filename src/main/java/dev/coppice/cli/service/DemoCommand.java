package dev.coppice.cli.service;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.ServerOptions;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.CoppiceClient;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Start everything, tell a short story on a sample network, and open the web view.")
public final class DemoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--exit", description = "Stop after the story.")
  private boolean exit;

  @Option(names = "--no-browser", description = "Do not open the web view.")
  private boolean noBrowser;

  @Mixin private ServerOptions server;

  public DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Settings settings = server.applyTo(new ConnectionOptions().settings(terminal));
    for (Setting port : List.of(Setting.KAFKA_PORT, Setting.REGISTRY_PORT, Setting.HTTP_PORT)) {
      settings = settings.has(port) || isFree(settings, port) ? settings : settings.with(port, 0);
    }
    try (ServiceProcess instance = new ServiceProcess()) {
      Path scratch = Files.createTempDirectory("coppice-demo");
      instance.own((AutoCloseable) () -> Utils.delete(scratch.toFile()));
      terminal.note("Starting Kafka, a schema registry and Coppice on this machine...");
      ServiceProcess.Running running =
          instance.start(settings.withDefault(Setting.DATA_DIR.key(), scratch.toString()), true);
      try (CoppiceClient client = CoppiceClient.open(running.settings())) {
        new DemoStory(terminal, client).tell(scratch);
      }
      if (exit || terminal.out().checkError()) {
        return ExitStatus.DONE;
      }
      terminal.note(
          "\n" + running.addresses() + "\nWeb view   " + running.url() + "\nPress Ctrl-C to stop.");
      if (terminal.interactive() && !noBrowser) {
        browse(running.url() + "#/networks/" + DemoStory.NETWORK);
      }
      throw running.awaitFailure();
    }
  }

  private static boolean isFree(Settings settings, Setting port) {
    try {
      Loopback.requireFree(Loopback.ADDRESS, Integer.parseInt(settings.get(port)), port.key());
      return true;
    } catch (SetupException busy) {
      return false;
    }
  }

  private void browse(String url) {
    String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    String opener =
        system.startsWith("windows") ? "explorer" : system.startsWith("mac") ? "open" : "xdg-open";
    try {
      new ProcessBuilder(opener, url)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException noOpener) {
      terminal.note("Open the web view in a browser.");
    }
  }
}
