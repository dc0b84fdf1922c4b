package dev.coppice.cli.history;

import dev.coppice.cli.options.ConnectionOptions;
import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.cli.terminal.ExitStatus;
import dev.coppice.cli.terminal.LineFormat;
import dev.coppice.cli.terminal.ProgressLine;
import dev.coppice.cli.terminal.Terminal;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.audit.Audit;
import dev.coppice.wire.kafka.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Recompute history from the events, and check everything that was published.")
public final class AuditCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--network", paramLabel = "ID", description = "Only this network.")
  private @Nullable String networkId;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "The output of an earlier audit, whose hashes must still be in the history.")
  private @Nullable Path checkpoint;

  @Option(names = "--resume", description = "Check only what came after the checkpoint.")
  private boolean resume;

  @Option(
      names = "--prove-all",
      description = "Prove every version optimal, not just the last and each power of two.")
  private boolean proveAll;

  @Mixin private LineFormat format;
  @Mixin private ConnectionOptions connection;

  public AuditCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (resume && checkpoint == null) {
      throw CommandFailure.usage("--resume goes on from a checkpoint. Give --checkpoint FILE too.");
    }
    AuditOutput.Saved earlier =
        checkpoint == null ? new AuditOutput.Saved(List.of(), null) : AuditOutput.read(checkpoint);
    if (resume && earlier.resume() == null) {
      throw CommandFailure.refused(
          checkpoint
              + " does not say where to resume: it is from an earlier release, or cut short. Audit once without --resume, and keep that output.");
    }
    AuditOutput output = new AuditOutput(terminal, format.isJson());
    Audit.Report report;
    try (Cluster cluster = new Cluster(connection.settings(terminal));
        ProgressLine progress = new ProgressLine(terminal, "Auditing")) {
      report =
          new Audit(DeploymentTopics.of(cluster), networkId, proveAll, earlier.networks())
              .run(progress, resume ? earlier.resume() : null);
    } catch (Diverged diverged) {
      output.failed(diverged);
      return ExitStatus.REFUSED;
    }
    if (networkId != null
        && report.tally().isBlank()
        && report.networks().isEmpty()
        && report.unchecked().isEmpty()) {
      throw CommandFailure.noNetwork(networkId);
    }
    output.passed(report, proveAll);
    return ExitStatus.DONE;
  }
}
