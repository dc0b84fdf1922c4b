package dev.coppice.cli.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.cli.plan.WarmUp;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Edition;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.CoppiceClient;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToIntBiFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * Runs the usual commands once, so that bin/class-archive learns which classes they load. It uses
 * no settings of the user's, and leaves its files in Java's temporary folder.
 */
@Command(hidden = true, description = "Run the usual commands once, for bin/class-archive.")
public final class RehearseCommand implements Callable<Integer> {
  private enum Kind {
    FILES,
    LIVE
  }

  private static final String EVENT =
      "{\"networkId\":\"fibre-town\",\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"dairy\",\"profit\":\"1\"}]}";

  private final Terminal terminal;
  private final ToIntBiFunction<Terminal, String[]> commands;
  private Map<String, String> environment = Map.of();

  @Parameters(
      paramLabel = "files|live",
      description = "Without Kafka, or also with an embedded one.")
  private Kind kind = Kind.FILES;

  public RehearseCommand(Terminal terminal, ToIntBiFunction<Terminal, String[]> commands) {
    this.terminal = terminal;
    this.commands = commands;
  }

  @Override
  public Integer call() throws IOException {
    if (kind == Kind.LIVE && !Edition.hasService()) {
      throw Edition.needsService("'rehearse live'");
    }
    WarmUp.start();
    Path scratch = Files.createTempDirectory("coppice-rehearsal");
    plan(DemoStory.copySample(scratch).toString());
    Path links =
        Files.writeString(scratch.resolve("links.csv"), "from;to;length\na;b;1,5\nb;c;2\nc;a;2\n");
    Path loads = Files.writeString(scratch.resolve("loads.csv"), "node,homes\nb,2\nc,3\n");
    run(
        "solve --route --root a --root-cost 1 --profit-formula homes*2 --nodes",
        loads.toString(),
        links.toString());
    run("--help");
    if (kind == Kind.LIVE) {
      live(scratch);
    }
    return ExitStatus.DONE;
  }

  private void live(Path scratch) throws IOException {
    Settings settings =
        Settings.load(null, Map.of())
            .with(Setting.DATA_DIR, scratch)
            .with(Setting.KAFKA_PORT, 0)
            .with(Setting.REGISTRY_PORT, 0)
            .with(Setting.HTTP_PORT, 0);
    try (ServiceProcess instance = new ServiceProcess()) {
      Settings running = instance.start(settings, true).settings();
      try (CoppiceClient client = CoppiceClient.open(running)) {
        new DemoStory(terminal, client).tell(scratch);
      }
      environment =
          Map.of(
              "COPPICE_BOOTSTRAP_SERVER", running.get(Setting.BOOTSTRAP_SERVERS),
              "COPPICE_SCHEMA_REGISTRY", running.get(Setting.SCHEMA_REGISTRY_URL));
      run("import --network fibre-town", DemoStory.copySample(scratch).toString());
      run("send");
      run("watch --from-beginning --max 1 --timeout 60");
      run("replay --network fibre-town");
      run("demo --help");
      run("run --help");
      plan("--network=fibre-town");
    }
  }

  private void plan(String source) {
    for (String command :
        new String[] {
          "solve",
          "solve --format json",
          "solve --format csv",
          "phases",
          "explain --node dairy",
          "what-if"
        }) {
      run(command, source);
    }
  }

  /** The {@code last} arguments may have spaces in them. */
  private void run(String words, String... last) {
    String[] args =
        Stream.concat(Stream.of(words.split(" ")), Stream.of(last)).toArray(String[]::new);
    Terminal own =
        new Terminal(
            new ByteArrayInputStream(EVENT.getBytes(UTF_8)),
            terminal.out(),
            terminal.err(),
            environment,
            false);
    if (commands.applyAsInt(own, args) != ExitStatus.DONE) {
      throw CommandFailure.refused("The rehearsal failed at: " + String.join(" ", args));
    }
  }
}
