package dev.coppice.history.audit;

import dev.coppice.config.SetupException;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.Progress;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Verifies a deployment's history, one partition at a time. */
public final class Audit {
  /**
   * A passed audit.
   *
   * @param networks each one's latest hash, sorted by id
   * @param unchecked for people: what has been deleted, and so could not be checked
   */
  public record Report(
      List<Checkpoint> networks, AuditCounts tally, List<String> unchecked, ResumePoint resume) {}

  /** What the audits of the partitions are given, and add to. */
  record Shared(
      boolean proveAll,
      List<Checkpoint> latest,
      Map<String, String> treeHashes,
      AuditCounts tally,
      List<String> unchecked) {}

  /** Retention may delete what an audit is reading, which then starts again. */
  private static final int TRIES = 3;

  private final DeploymentTopics logs;
  private final @Nullable String only;
  private final boolean proveAll;
  private final List<Checkpoint> earlier;

  /**
   * Prepares an audit.
   *
   * @param only one network, or null for all
   * @param proveAll whether to prove every version optimal, or the last and each power of two
   * @param earlier the result of an earlier audit, which this history must contain
   */
  public Audit(
      DeploymentTopics logs, @Nullable String only, boolean proveAll, List<Checkpoint> earlier) {
    this.logs = logs;
    this.only = only;
    this.proveAll = proveAll;
    this.earlier =
        earlier.stream().filter(c -> only == null || only.equals(c.networkId())).toList();
  }

  /** Checks all that remains. Throws {@link Diverged} at the first divergence. */
  public Report run(Progress progress) {
    return run(progress, null);
  }

  /** As {@link #run(Progress)}, but with {@code from} only what came after the earlier audit. */
  public Report run(Progress progress, @Nullable ResumePoint from) {
    for (int tries = 1; ; tries++) {
      try {
        return runOnce(progress, from);
      } catch (RecordsDeleted gone) {
        if (tries == TRIES) {
          throw gone;
        }
      }
    }
  }

  private Report runOnce(Progress progress, @Nullable ResumePoint from) {
    int partitions = logs.layout().partitions();
    if (from != null
        && (!from.topicPrefix().equals(logs.topics().prefix())
            || from.partitions().size() != partitions
            || !(from.only() == null || from.only().equals(only)))) {
      throw new SetupException(
          "The checkpoint is of "
              + (from.only() == null ? "" : "the network " + Text.quote(from.only()) + " in ")
              + "the topics "
              + Text.printable(from.topicPrefix())
              + ".*, so this audit cannot go on from it. Leave out --resume.");
    }
    Shared shared =
        new Shared(
            proveAll, new ArrayList<>(), new TreeMap<>(), new AuditCounts(), new ArrayList<>());

    long[] sizes =
        IntStream.range(0, partitions)
            .mapToLong(p -> logs.cluster().stableEnd(new TopicPartition(logs.topics().events(), p)))
            .toArray();
    long total = Arrays.stream(sizes).sum();
    long done = 0;
    List<ResumePoint.Partition> ends = new ArrayList<>();
    for (int partition = 0; partition < partitions; partition++) {
      long before = done;
      long size = sizes[partition];
      AuditStart start = AuditStart.of(logs, partition, earlier, from);
      try (PartitionAudit audit =
          new PartitionAudit(
              start,
              only,
              shared,
              home -> from == null ? 0 : from.partitions().get(home).copies())) {
        ends.add(
            audit.run(
                (reached, end) -> progress.update(before + Math.min(reached, size), total), size));
      } catch (Diverged diverged) {
        if (diverged.divergence().kind() == Divergence.Kind.HISTORY_DELETED
            && !start.starts().equals(LogStarts.of(logs.cluster(), partition))) {
          throw new RecordsDeleted(
              new TopicPartition(diverged.divergence().topic(), partition),
              diverged.divergence().offset());
        }
        throw diverged;
      }
      done += size;
    }
    shared.latest().sort(Comparator.comparing(Checkpoint::networkId, Text.ORDER));
    return new Report(
        shared.latest(),
        shared.tally(),
        shared.unchecked(),
        new ResumePoint(
            ResumePoint.FORMAT, logs.topics().prefix(), only, ends, shared.treeHashes()));
  }
}
