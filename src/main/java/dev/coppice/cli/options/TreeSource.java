package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.files.network.LoadedNetwork;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Admission;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.planning.SolvedTree;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.solver.Algorithm;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.ServiceLimits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tree that a planner's question is about: files, or a live network as last committed. */
public final class TreeSource {
  /**
   * A file counts as version 1 of a network named "file". For a live network, {@code file} is null.
   */
  public record Loaded(NetworkHead head, List<Node> nodes, @Nullable LoadedNetwork file) {}

  @Parameters(paramLabel = "FILE", description = "A parent table, edge lists, or a map of streets.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--network",
      paramLabel = "ID",
      description = "A live network, in place of a file.")
  private @Nullable String networkId;

  @Option(
      names = "--hurdle",
      paramLabel = "RATE",
      converter = AmountFlag.class,
      description =
          "Maximise profit less RATE times cost, in place of the ratio or the network's objective.")
  private @Nullable Long hurdle;

  @Mixin private VersionOptions version;
  @Mixin private FileOptions fileOptions;
  @Mixin private ConnectionOptions connection;

  private Admission admission = Admission.DEFAULT;

  /** The limits and sequences that an event would meet, once {@link #load} has run. */
  public Admission admission() {
    return admission;
  }

  public boolean hasHurdle() {
    return hurdle != null;
  }

  public boolean isFile() {
    return networkId == null;
  }

  /** See {@link FileOptions#listFiles}. */
  public void listFiles() {
    fileOptions.listFiles();
  }

  public Loaded load(Terminal terminal) {
    if (files.isEmpty() == (networkId == null)) {
      throw CommandFailure.usage("Give either a FILE or --network ID.");
    }
    if (networkId == null && version.isGiven()) {
      throw CommandFailure.usage(
          "A file has no versions. Give --to-version or --to-time with --network ID.");
    }
    Loaded loaded = networkId != null ? live(terminal, networkId) : read(terminal);
    NetworkHead head = loaded.head();
    return hurdle == null
        ? loaded
        : new Loaded(
            new NetworkHead(
                head.networkId(),
                head.version(),
                Objective.hurdle(Amounts.format(hurdle)),
                head.historyHash()),
            loaded.nodes(),
            loaded.file());
  }

  public SolvedTree study(Loaded loaded, Algorithm algorithm) {
    if (loaded.nodes().isEmpty()) {
      throw CommandFailure.refused(
          "The network "
              + Text.quote(loaded.head().networkId())
              + " is empty. Import a tree, or look at an earlier version with --to-version.");
    }
    return new SolvedTree(loaded.nodes(), loaded.head().objective(), algorithm);
  }

  private Loaded read(Terminal terminal) {
    Objective objective =
        hurdle == null ? Objective.MAX_RATIO : Objective.hurdle(Amounts.format(hurdle));
    LoadedNetwork file = fileOptions.load(files, terminal, objective, List.of());
    return new Loaded(
        new NetworkHead("file", 1, Objective.MAX_RATIO, NetworkHead.start("file").historyHash()),
        file.nodes(),
        file);
  }

  private Loaded live(Terminal terminal, String id) {
    List<String> unused =
        fileOptions.given().stream().map(LoadedNetwork.Flag::name).distinct().toList();
    if (!unused.isEmpty()) {
      terminal.note(
          "A live network is taken as it stands, so these do nothing: "
              + String.join(", ", unused)
              + ".");
    }
    VersionLimit limit = version.limit(terminal);
    try (Cluster cluster = connection.cluster(terminal);
        ProgressLine progress = new ProgressLine(terminal, "Reading");
        NetworkReplay replay = new NetworkReplay(DeploymentTopics.of(cluster), id, progress)) {
      VersionOptions.reach(replay, limit);
      admission = new Admission(ServiceLimits.rules(cluster), replay.network().sequences());
      return new Loaded(replay.network().head(), replay.network().nodes(), null);
    }
  }
}
