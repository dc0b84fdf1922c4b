package dev.coppice.cli.events;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.FileOptions;
import dev.coppice.cli.options.InvestmentFlags;
import dev.coppice.cli.options.RateFlag;
import dev.coppice.cli.options.RouteProgress;
import dev.coppice.cli.options.SecondsFlag;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.client.CoppiceClient;
import dev.coppice.client.UnavailableException;
import dev.coppice.config.Settings;
import dev.coppice.history.Progress;
import dev.coppice.history.TreeImport;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Outcome;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Node;
import dev.coppice.planning.RoutingText;
import dev.coppice.routing.RouteQuality;
import dev.coppice.study.NeedsFixedCosts;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.StudyBuilder;
import dev.coppice.wire.kafka.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make a file the network, as one event, and wait for the outcome.")
public final class ImportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A tree file, or one or more edge lists or maps.")
  private List<Path> files;

  @Option(
      names = "--network",
      paramLabel = "ID",
      required = true,
      description = "The network to create or replace.")
  private String networkId;

  @Option(names = "--event-id", paramLabel = "ID", description = "Echoed in the outcome.")
  private @Nullable String eventId;

  @Option(
      names = "--expected-version",
      paramLabel = "N",
      description = "Import only if the network is at this version; 0 for a new one.")
  private @Nullable Long expectedVersion;

  @Option(
      names = "--hurdle",
      paramLabel = "RATE",
      converter = RateFlag.class,
      description = "Also set the objective. Without it, the network keeps its own.")
  private @Nullable Long hurdle;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = SecondsFlag.class,
      description = "How long to wait for the outcome (default: 120).")
  private Duration timeout = Duration.ofMinutes(2);

  @Option(
      names = "--replace",
      description = "Send the whole tree, even where a difference would do.")
  private boolean replace;

  @Mixin private LineFormat format;
  @Mixin private InvestmentFlags investment;
  @Mixin private FileOptions fileOptions;
  @Mixin private ConnectionOptions connection;

  public ImportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** The event that makes these nodes the whole network. */
  public static NetworkEvent event(String networkId, List<Node> nodes) {
    return NetworkEvent.of(networkId, Node.toChanges(nodes)).replacing();
  }

  /**
   * Routes are chosen for the objective that the network will have, and stay where they are as
   * good.
   */
  private List<Node> read(StudyBuilder builder, Question question, TreeImport.@Nullable Live live) {
    Objective objective =
        setsObjective()
            ? question.objective()
            : live != null ? live.network().head().objective() : Objective.MAX_RATIO;
    Question asked =
        question
            .withObjective(objective)
            .withRoutesOf(live == null ? List.of() : live.network().nodes());
    try (RouteProgress progress = new RouteProgress(terminal)) {
      RoutedTree tree = fileOptions.readAndRoute(builder, asked, terminal, progress);
      RouteQuality routing = tree.quality();
      if (routing != null) {
        terminal.note(RoutingText.sentence(routing));
      }
      return tree.nodeList();
    }
  }

  private boolean setsObjective() {
    return hurdle != null || investment.isGiven();
  }

  /** Routing cannot do without the live network. A plain import can, and then replaces it. */
  private TreeImport.@Nullable Live live(Settings settings, Progress progress) {
    if (replace && !fileOptions.routes()) {
      return null;
    }
    try (Cluster cluster = new Cluster(settings)) {
      return fileOptions.routes()
          ? TreeImport.Live.read(cluster, networkId, progress)
          : TreeImport.Live.tryToRead(cluster, networkId, progress);
    }
  }

  private Outcome publish(CoppiceClient client, NetworkEvent event) {
    try (ProgressLine progress = new ProgressLine(terminal, "Importing")) {
      AtomicLong sent = new AtomicLong();
      return client.publish(
          event,
          timeout,
          changes -> {
            progress.update(sent.addAndGet(changes), event.changes().size());
            progress.status(sent.get() < event.changes().size() ? "sending" : "solving");
          });
    } catch (UnavailableException e) {
      if (!event.replace()) {
        terminal.note(
            "Only the difference from version "
                + event.expectedVersion()
                + " was sent. If another event reaches the network first, it is rejected: then import again, with --replace to be sure.");
      }
      throw e;
    }
  }

  @Override
  public Integer call() throws InterruptedException {
    Ids.checkNetwork(networkId);
    fileOptions.refuseLoadLimits(NeedsFixedCosts.IMPORT);
    StudyBuilder builder = fileOptions.builder(files);
    Question question = investment.applyTo(fileOptions.question(), hurdle != null, false);
    if (hurdle != null) {
      question = question.withObjective(Objective.hurdle(Amounts.format(hurdle)));
    } else if (investment.isGiven()) {
      terminal.note(
          "The network gets the hurdle "
              + question.objective().rate()
              + ", which is the annuity factor to six places.");
    }
    Settings settings = connection.settings(terminal);
    List<Node> nodes;
    TreeImport.Live live;
    try (LiveReading reading = new LiveReading(progress -> live(settings, progress))) {
      // Only routing waits, so that a file's faults otherwise show without Kafka.
      nodes = read(builder, question, fileOptions.routes() ? reading.await(terminal) : null);
      live = replace ? null : reading.await(terminal);
    }
    NetworkEvent event = event(networkId, nodes);
    event = eventId == null ? event : event.withEventId(eventId);
    event = expectedVersion == null ? event : event.withExpectedVersion(expectedVersion);
    event = setsObjective() ? event.withObjective(question.objective()) : event;
    Outcome outcome;
    try (CoppiceClient client = CoppiceClient.open(settings)) {
      outcome = TreeImport.publish(event, nodes, live, next -> publish(client, next));
    }
    format.print(terminal, outcome);
    return outcome instanceof Rejection ? ExitStatus.REFUSED : ExitStatus.DONE;
  }
}
