package dev.coppice.cli;

import dev.coppice.audit.Logs;
import dev.coppice.audit.Replay;
import dev.coppice.network.Amounts;
import dev.coppice.network.Head;
import dev.coppice.network.Node;
import dev.coppice.network.Objective;
import dev.coppice.network.Text;
import dev.coppice.planning.Study;
import dev.coppice.solver.Algorithm;
import dev.coppice.wire.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tree that a planner's question is about: files, or a live network as last committed. */
final class TreeSource {
  /** A file counts as version 1 of a network named "file". */
  record Loaded(Head head, List<Node> nodes) {}

  @Parameters(paramLabel = "FILE", description = "A tree file, or one or more edge lists.")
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

  @Mixin private FileOptions fileOptions;
  @Mixin private ConnectionOptions connection;

  boolean hasHurdle() {
    return hurdle != null;
  }

  boolean isFile() {
    return networkId == null;
  }

  Loaded load(Terminal terminal) {
    if (files.isEmpty() == (networkId == null)) {
      throw Failure.usage("Give either a FILE or --network ID.");
    }
    Loaded loaded =
        networkId != null
            ? live(terminal, networkId)
            : new Loaded(
                new Head("file", 1, Objective.MAX_RATIO, Head.start("file").historyHash()),
                fileOptions.read(files, terminal::note));
    Head head = loaded.head();
    return hurdle == null
        ? loaded
        : new Loaded(
            new Head(
                head.networkId(),
                head.version(),
                Objective.hurdle(Amounts.format(hurdle)),
                head.historyHash()),
            loaded.nodes());
  }

  Study study(Terminal terminal, Algorithm algorithm) {
    Loaded loaded = load(terminal);
    if (loaded.nodes().isEmpty()) {
      throw Failure.refused(
          "The network "
              + Text.quote(loaded.head().networkId())
              + " is empty. Import a tree, or look at an earlier version with 'coppice replay'.");
    }
    return new Study(loaded.nodes(), loaded.head().objective(), algorithm);
  }

  private Loaded live(Terminal terminal, String id) {
    try (Cluster cluster = connection.cluster(terminal);
        ProgressLine progress = new ProgressLine(terminal, "Reading");
        Replay replay = new Replay(Logs.of(cluster), id, progress)) {
      if (replay.advance(Long.MAX_VALUE, Long.MAX_VALUE) == null) {
        throw Failure.noNetwork(id);
      }
      return new Loaded(replay.network().head(), replay.network().nodes());
    }
  }
}
