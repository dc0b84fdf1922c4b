package dev.coppice.history.audit;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.Divergence.Kind;
import dev.coppice.history.PartitionOffsets;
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
import dev.coppice.snapshot.Snapshot;
import dev.coppice.wire.kafka.PartPlace;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/** The audit of one partition: its replay, and the checks that go along with it. */
final class PartitionAudit implements PartitionReplay.Listener, AutoCloseable {
  private static final int PROGRESS_STEP = 4096;

  private final DeploymentTopics logs;
  private final int partition;
  private final AuditStart start;
  private final ReplayScope scope;
  private final Audit.Shared shared;
  private final AuditCounts tally;
  private final Map<String, Checkpoint> unmet;
  private final SnapshotCheck snapshots;
  private final PassOnCheck passOns;
  private final PlansCheck plans;
  private final Map<String, Long> lastOffsets = new HashMap<>();

  PartitionAudit(
      AuditStart start, @Nullable String only, Audit.Shared shared, IntToLongFunction copiesFrom) {
    this.start = start;
    this.shared = shared;
    logs = start.logs();
    partition = start.partition();
    tally = shared.tally();
    unmet = shared.unmet();
    scope = new ReplayScope(only, true, start.skipped());
    passOns = new PassOnCheck(start, copiesFrom);
    plans = new PlansCheck(start, scope);
    snapshots = new SnapshotCheck(start, scope);
  }

  /** {@code eventsEnd} is where the partition's events ended before any partition was audited. */
  ResumePoint.Partition run(Progress progress, long eventsEnd) {
    noteUnchecked();
    try (PartitionReplay history =
        new PartitionReplay(logs, partition, scope, start.replayStart(), this)) {
      while (true) {
        snapshots.reached(history.nextOffset());
        LogRecord record = history.step(Long.MAX_VALUE);
        if (record == null) {
          break;
        }
        passOns.arrived(record);
        if (++tally.records % PROGRESS_STEP == 0) {
          progress.update(history.reached(), history.knownEnd());
        }
      }
      PartitionOffsets offsets = history.offsets();
      tally.pending += history.countPending();
      tally.incompleteEvents += history.incompleteEvents();
      history.drain();
      finish(history);
      tally.planEntries += plans.verify(history::drain);
      snapshots.finish();
      tally.snapshots += snapshots.count();
      return new ResumePoint.Partition(
          offsets,
          start.replayStart().ledger() == null ? null : history.ledgerState(),
          plans.checkedUpTo(),
          eventsEnd,
          passOns.lastCopied(),
          start.skipped());
    }
  }

  @Override
  public void close() {
    passOns.close();
    snapshots.close();
  }

  @Override
  public void trusted() {
    tally.trustedParts++;
  }

  /**
   * Says what a deleted start keeps from being checked, and settles the checkpoints that lie in it.
   */
  private void noteUnchecked() {
    if (start.isCut()) {
      shared
          .unchecked()
          .add(
              "Partition "
                  + partition
                  + " before offset "
                  + start.replayStart().offsets().events()
                  + " of "
                  + logs.topics().events()
                  + ", as its start has been deleted. The snapshots there are taken on trust.");
    }
    for (String id : new TreeSet<>(start.skipped())) {
      if (scope.only() == null || scope.only().equals(id)) {
        shared
            .unchecked()
            .add("The network " + Text.quote(id) + ", as no snapshot of it remains to go on from.");
        unmet.remove(id);
      }
    }
    for (Checkpoint first : start.networks().values()) {
      Checkpoint pinned = unmet.get(first.networkId());
      if (pinned != null && pinned.version() < first.version()) {
        shared
            .unchecked()
            .add(
                "The checkpoint of "
                    + Text.quote(first.networkId())
                    + " at version "
                    + pinned.version()
                    + ", as the audit starts at version "
                    + first.version()
                    + ".");
        unmet.remove(first.networkId());
      }
      meet(first.networkId(), first.version(), first.historyHash());
    }
  }

  private void meet(String networkId, long version, String historyHash) {
    Checkpoint checkpoint = unmet.isEmpty() ? null : unmet.get(networkId);
    if (checkpoint != null && checkpoint.version() == version) {
      if (!checkpoint.historyHash().equals(historyHash)) {
        throw diverged(Kind.REWRITTEN, networkId, version, checkpoint.historyHash(), historyHash);
      }
      unmet.remove(networkId);
      tally.checkpoints++;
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
    snapshots.accepted(network, result);
    meet(result.networkId(), result.version(), result.historyHash());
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
      shared.latest().add(new Checkpoint(head.networkId(), head.version(), head.historyHash()));
      shared.treeHashes().put(head.networkId(), Snapshot.treeHash(network));
    }
    for (Checkpoint quiet : start.networks().values()) {
      String id = quiet.networkId();
      if (scope.covers(id) && versions.putIfAbsent(id, quiet.version()) == null) {
        String treeHash = start.treeHashes().get(id);
        shared.latest().add(quiet);
        shared
            .treeHashes()
            .put(id, treeHash != null ? treeHash : Snapshot.treeHash(start.load(id)));
      }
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
    return shared.proveAll() || Long.bitCount(version) == 1;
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
