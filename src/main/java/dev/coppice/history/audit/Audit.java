package dev.coppice.history.audit;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.Divergence.Kind;
import dev.coppice.history.PartitionReplay;
import dev.coppice.history.Progress;
import dev.coppice.history.ReplayScope;
import dev.coppice.ledger.LogRecord;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.PartPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Verifies a deployment's whole history, one partition at a time. Use each instance once. */
public final class Audit {
  /** A passed audit: each network's latest hash, sorted by id, and the counts. */
  public record Report(List<Checkpoint> networks, AuditCounts tally) {}

  private static final int PROGRESS_STEP = 4096;

  private final DeploymentTopics logs;
  private final @Nullable String only;
  private final boolean proveAll;
  private final Map<String, Checkpoint> unmet = new TreeMap<>(Text.ORDER);
  private final List<Checkpoint> latest = new ArrayList<>();
  private final AuditCounts tally = new AuditCounts();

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
    earlier.stream()
        .filter(c -> only == null || only.equals(c.networkId()))
        .forEach(c -> unmet.put(c.networkId(), c));
  }

  /** Throws {@link Diverged} at the first divergence. */
  public Report run(Progress progress) {
    int partitions = logs.layout().partitions();
    long[] sizes =
        IntStream.range(0, partitions)
            .mapToLong(p -> logs.cluster().stableEnd(new TopicPartition(logs.topics().events(), p)))
            .toArray();
    long total = Arrays.stream(sizes).sum();
    long done = 0;
    for (int partition = 0; partition < partitions; partition++) {
      long before = done;
      long size = sizes[partition];
      new PartitionAudit(partition)
          .run((reached, end) -> progress.update(before + Math.min(reached, size), total));
      done += size;
    }
    latest.sort(Comparator.comparing(Checkpoint::networkId, Text.ORDER));
    return new Report(latest, tally);
  }

  private final class PartitionAudit implements PartitionReplay.Listener {
    private final int partition;
    private final PassOnCheck passOns;
    private final PlansCheck plans;
    private final Map<String, Long> lastOffsets = new HashMap<>();

    PartitionAudit(int partition) {
      this.partition = partition;
      passOns = new PassOnCheck(logs, partition);
      plans = new PlansCheck(logs, partition, only);
    }

    void run(Progress progress) {
      try (passOns;
          PartitionReplay history =
              new PartitionReplay(logs, partition, new ReplayScope(only, true), this)) {
        for (LogRecord record = history.step(Long.MAX_VALUE);
            record != null;
            record = history.step(Long.MAX_VALUE)) {
          passOns.arrived(record);
          if (++tally.records % PROGRESS_STEP == 0) {
            progress.update(history.reached(), history.knownEnd());
          }
        }
        tally.pending += history.countPending();
        tally.incompleteEvents += history.incompleteEvents();
        history.drain();
        finish(history);
        tally.planEntries += plans.verify(history::drain);
      }
    }

    @Override
    public void accepted(
        Network network, Recommendation result, NetworkEvent event, List<PartPlace> parts) {
      tally.recommendations++;
      plans.accepted(result);
      lastOffsets.put(result.networkId(), result.sourceOffset());
      if (isSampled(result.version())) {
        prove(network);
      }
      Checkpoint checkpoint = unmet.isEmpty() ? null : unmet.get(result.networkId());
      if (checkpoint != null && checkpoint.version() == result.version()) {
        if (!checkpoint.historyHash().equals(result.historyHash())) {
          throw diverged(
              Kind.REWRITTEN,
              result.networkId(),
              result.version(),
              checkpoint.historyHash(),
              result.historyHash());
        }
        unmet.remove(result.networkId());
        tally.checkpoints++;
      }
    }

    @Override
    public void rejected(Rejection rejection) {
      tally.rejections++;
      tally.unknownSchemas += rejection.reason().equals(Reason.UNKNOWN_SCHEMA.name()) ? 1 : 0;
    }

    @Override
    public void passedOn(LogRecord record, byte[] key, int home) {
      tally.passedOn++;
      passOns.misplaced(record, key, home);
    }

    @Override
    public void staged() {
      tally.stagedParts++;
    }

    private void finish(PartitionReplay history) {
      Map<String, Long> versions = new HashMap<>();
      for (Network network :
          history.networks().stream()
              .sorted(Comparator.comparing(n -> n.head().networkId(), Text.ORDER))
              .toList()) {
        NetworkHead head = network.head();
        if (!isSampled(head.version())) {
          prove(network);
        }
        versions.put(head.networkId(), head.version());
        latest.add(new Checkpoint(head.networkId(), head.version(), head.historyHash()));
      }
      for (Checkpoint missed : unmet.values()) {
        if (Topics.home(missed.networkId(), logs.layout().partitions()) == partition) {
          throw diverged(
              Kind.CUT_OFF,
              missed.networkId(),
              missed.version(),
              "version " + missed.version() + " with the hash " + missed.historyHash(),
              "a history that ends at version " + versions.getOrDefault(missed.networkId(), 0L));
        }
      }
    }

    private boolean isSampled(long version) {
      return proveAll || Long.bitCount(version) == 1;
    }

    private void prove(Network network) {
      String flaw = network.flaw();
      if (flaw != null) {
        throw diverged(
            Kind.NOT_OPTIMAL,
            network.head().networkId(),
            network.version(),
            "the largest optimal plan",
            flaw);
      }
      tally.proved++;
    }

    private Diverged diverged(
        Kind kind, String networkId, long version, String expected, String found) {
      long offset = Objects.requireNonNullElse(lastOffsets.get(networkId), 0L);
      return new Diverged(
          new Divergence(
              kind,
              networkId,
              version,
              logs.topics().events(),
              partition,
              offset,
              null,
              expected,
              found));
    }
  }
}
