package dev.coppice.cli;

import dev.coppice.audit.Audit;
import dev.coppice.audit.Checkpoint;
import dev.coppice.audit.Diverged;
import dev.coppice.audit.Logs;
import dev.coppice.wire.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Recompute history from the events, and check everything that was published.")
final class AuditCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--network", paramLabel = "ID", description = "Only this network.")
  private @Nullable String networkId;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "The output of an earlier audit, whose hashes must still be in the history.")
  private @Nullable Path checkpoint;

  @Option(
      names = "--prove-all",
      description = "Prove every version optimal, not just the last and each power of two.")
  private boolean proveAll;

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  AuditCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Checkpoint> earlier = checkpoint == null ? List.of() : AuditOutput.read(checkpoint);
    AuditOutput output = new AuditOutput(terminal, format.isJson());
    Audit.Report report;
    try (Cluster cluster = connection.cluster(terminal);
        ProgressLine progress = new ProgressLine(terminal, "Auditing")) {
      report = new Audit(Logs.of(cluster), networkId, proveAll, earlier).run(progress);
    } catch (Diverged diverged) {
      output.failed(diverged);
      return Main.REFUSED;
    }
    if (networkId != null && report.tally().isBlank()) {
      throw Failure.noNetwork(networkId);
    }
    output.passed(report, proveAll);
    return Main.DONE;
  }
}
