package dev.coppice.cli.history;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.options.LiveVersion;
import dev.coppice.cli.options.VersionOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.ListLimit;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.TableFormat;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.cli.terminal.TextOutput;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.PlanDiff;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.results.OutputFile;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.snapshot.VersionLimit;
import dev.coppice.wire.kafka.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Show a network's plan as it stood, recomputed from its events.")
public final class ReplayCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--network", paramLabel = "ID", required = true, description = "The network.")
  private String networkId;

  @Mixin private VersionOptions version;

  @Option(
      names = "--diff-from",
      paramLabel = "N",
      description = "Show what entered and left the plan since this version.")
  private @Nullable Long diffFrom;

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "Show each time this node entered or left the plan.")
  private @Nullable String nodeId;

  @Option(
      names = "--export",
      paramLabel = "FILE",
      description = "Also write the tree as a file that 'solve' reads.")
  private @Nullable Path export;

  @Option(
      names = "--from-start",
      description = "Trust no snapshot: recompute from the first event.")
  private boolean fromStart;

  @Mixin private TableFormat format;
  @Mixin private ListLimit lists;
  @Mixin private ConnectionOptions connection;

  public ReplayCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    VersionLimit limit = version.limit(terminal);
    checkUsage(limit);
    PlanDiff.Side earlier = null;
    Recommendation last;
    Network network;
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        ProgressLine progress = new ProgressLine(terminal, "Replaying");
        NetworkReplay replay =
            new NetworkReplay(DeploymentTopics.of(cluster), networkId, progress)) {
      if (fromStart) {
        replay.fromStart();
      }
      if (diffFrom != null) {
        earlier =
            new PlanDiff.Side(
                LiveVersion.reach(replay, new VersionLimit(diffFrom, limit.time())),
                replay.network().plan());
      } else if (nodeId != null) {
        new NodeHistoryOutput(terminal, nodeId, format.isJson())
            .print(replay, limit.version(), limit.time());
      }
      last = LiveVersion.reach(replay, limit);
      network = replay.network();
    }
    if (export != null) {
      export(network, export);
    }
    if (earlier != null) {
      printDiff(PlanDiff.between(earlier, new PlanDiff.Side(last, network.plan())));
    } else if (nodeId == null) {
      printPlan(network, last);
    }
    return ExitStatus.DONE;
  }

  private void checkUsage(VersionLimit limit) {
    if (diffFrom != null && (diffFrom < 1 || diffFrom > limit.version())) {
      throw CommandFailure.usage(
          "Versions count from 1, and --diff-from may not be after --to-version.");
    }
    if ((diffFrom != null ? 1 : 0) + (nodeId != null ? 1 : 0) + (format.isTable() ? 1 : 0) > 1) {
      throw CommandFailure.usage("Give only one of --diff-from, --node and a table format.");
    }
  }

  private void printPlan(Network network, Recommendation last) throws IOException {
    if (format.isTable()) {
      format.printPlan(terminal, network.nodes(), network.plan());
    } else if (format.isJson()) {
      terminal.printJson(last.withLists(last.added(), last.removed(), network.plan(), 1, 1));
    } else {

      terminal.print(
          TextOutput.headline(last)
              + "\nLogged "
              + TextOutput.source(last)
              + "\nHash "
              + last.historyHash());
      lists.lines("", network.plan()).forEach(terminal::print);
    }
  }

  private void export(Network network, Path file) {
    new OutputFile(file).writeText(out -> NodeCsvWriter.write(out, network.nodes(), List.of()));
    String rate = network.head().objective().rate();
    terminal.note(
        "Wrote version "
            + network.version()
            + " to "
            + Text.printable(file.toString())
            + (rate == null ? "." : ". Solve it with --hurdle " + rate + " for the same plan."));
  }

  private void printDiff(PlanDiff diff) {
    if (format.isJson()) {
      terminal.printJson(diff);
      return;
    }

    terminal.print(
        "From " + TextOutput.headline(diff.from()) + "\nTo   " + TextOutput.headline(diff.to()));
    lists.lines("+ ", diff.added()).forEach(terminal::print);
    lists.lines("- ", diff.removed()).forEach(terminal::print);
  }
}
