package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.Edition;
import dev.coppice.cli.terminal.Heading;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.solver.Algorithm;
import dev.coppice.study.NeedsFixedCosts;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.StudyBuilder;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.ServiceLimits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tree that a planner's question is about: files, or a live network as last committed. */
public final class TreeSource {

  @Parameters(paramLabel = "FILE", description = "A parent table, edge lists, or a map of streets.")
  private List<Path> files = new ArrayList<>();

  @Heading(Heading.Group.LIVE)
  @Option(
      names = "--network",
      paramLabel = "ID",
      description = "A live network, in place of a file.")
  private @Nullable String networkId;

  @Option(
      names = "--hurdle",
      paramLabel = "RATE",
      converter = RateFlag.class,
      description =
          "Maximise profit less RATE times cost, in place of the ratio or the network's objective.")
  private @Nullable Long hurdle;

  @Mixin private InvestmentFlags investment;
  @Mixin private VersionOptions version;
  @Mixin private FileOptions fileOptions;
  @Mixin private ConnectionOptions connection;

  private boolean isLimited;

  public boolean hasHurdle() {
    return hurdle != null;
  }

  /** Says that a budget or a target chooses the plan, so that a discount rate only values it. */
  public void chooseByLimit() {
    refuseLoadLimits(NeedsFixedCosts.LIMIT);
    isLimited = true;
  }

  /** A live network ignores the flags for files, and says so. */
  public void refuseLoadLimits(NeedsFixedCosts question) {
    if (networkId == null) {
      fileOptions.refuseLoadLimits(question);
    }
  }

  /** The live network, or else the name that events for a file need not give. */
  public String networkId() {
    return Objects.requireNonNullElse(networkId, "file");
  }

  /** Refuses {@code --reroute} unless the routes are chosen here. */
  public void checkReroute() {
    if (networkId != null) {
      throw CommandFailure.usage(
          "A live network is a tree, and has no other routes. Give --reroute with its files and --route.");
    }
    if (!fileOptions.routes()) {
      throw CommandFailure.usage("--reroute is for --route. Give that too.");
    }
  }

  /** The tree, for an answer in text or JSON. */
  public RoutedTree load(Terminal terminal, RouteProgress progress) {
    return load(terminal, progress, Algorithm.AUTO, false);
  }

  /** The tree. Only {@code forReport} is time spent on checksums. */
  public RoutedTree load(
      Terminal terminal, RouteProgress progress, Algorithm algorithm, boolean forReport) {
    if (files.isEmpty() == (networkId == null)) {
      throw CommandFailure.usage("Give either a FILE or --network ID.");
    }
    if (networkId == null && version.isGiven()) {
      throw CommandFailure.usage(
          "A file has no versions. Give --to-version or --to-time with --network ID.");
    }
    StudyBuilder builder = fileOptions.builder(files).checksums(forReport);
    if (networkId != null) {
      return live(terminal, networkId, algorithm);
    }
    Question question =
        fileOptions
            .question()
            .withObjective(objectiveOr(Objective.MAX_RATIO))
            .withAlgorithm(algorithm);
    return fileOptions.readAndRoute(
        builder, investment.applyTo(question, hasHurdle(), isLimited), terminal, progress);
  }

  private Objective objectiveOr(Objective own) {
    return hurdle == null ? own : Objective.hurdle(Amounts.format(hurdle));
  }

  private RoutedTree live(Terminal terminal, String id, Algorithm algorithm) {
    if (!Edition.hasService()) {
      throw Edition.needsService("--network");
    }
    List<String> unused = fileOptions.given();
    if (!unused.isEmpty()) {
      terminal.note(
          "A live network is taken as it stands, so these do nothing: "
              + String.join(", ", unused)
              + ".");
    }
    VersionLimit limit = version.limit(terminal);
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        ProgressLine progress = new ProgressLine(terminal, "Reading");
        NetworkReplay replay = new NetworkReplay(DeploymentTopics.of(cluster), id, progress)) {
      LiveVersion.reach(replay, limit);
      NetworkHead head = replay.network().head();
      return new RoutedTree(
          head,
          replay.network().nodes(),
          new Admission(ServiceLimits.rules(cluster), replay.network().sequences()),
          investment.applyTo(
              Question.bestRatio()
                  .withObjective(objectiveOr(head.objective()))
                  .withAlgorithm(algorithm),
              hasHurdle(),
              isLimited));
    }
  }
}
