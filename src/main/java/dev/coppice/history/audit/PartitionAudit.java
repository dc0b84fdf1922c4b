package dev.coppice.history.audit;

import dev.coppice.config.Topics;
import dev.coppice.history.Divergence.Kind;
import dev.coppice.history.PartitionOffsets;
import dev.coppice.history.PartitionReplay;
import dev.coppice.history.Progress;
import dev.coppice.history.ReplayScope;
import dev.coppice.ledger.LogRecord;
import dev.coppice.ledger.WholeEvent;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.edit.HistoryHash;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.outcomes.Published;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The audit of one partition: its replay, and the checks that go along with it. */
final class PartitionAudit implements PartitionReplay.Listener, AutoCloseable {
  private static final int PROGRESS_STEP = 4096;

  private final AuditStart start;
  private final ReplayScope scope;
  private final Audit.Shared shared;
  private final AuditCounts tally;
  private final NetworkHeads heads;
  private final StoredIndexes indexes;
  private final IndexCheck indexCheck;
  private final SnapshotCheck snapshots;
  private final StartingTrees trees;
  private final PassOnCheck passOns;
  private final PlansCheck plans;

  PartitionAudit(
      AuditStart start, @Nullable String only, Audit.Shared shared, IntToLongFunction copiesFrom) {
    this.start = start;
    this.shared = shared;
    tally = shared.tally();
    scope = new ReplayScope(only, true);
    heads = new NetworkHeads(start, shared);
    passOns = new PassOnCheck(start, copiesFrom);
    plans = new PlansCheck(start, scope, heads);
    indexes = new StoredIndexes(start);
    try {
      snapshots = new SnapshotCheck(start, scope, indexes, tally);
    } catch (RuntimeException e) {
      indexes.close();
      throw e;
    }
    indexCheck = new IndexCheck(start, scope, heads, indexes);
    trees = new StartingTrees(start, scope, heads, indexes, indexCheck, snapshots);
  }

  /** {@code eventsEnd} is where the partition's events ended before any partition was audited. */
  ResumePoint.Partition run(Progress progress, long eventsEnd) {
    noteDeletedStart();
    long unchecked = tally.uncheckedRecords;
    long trustedParts = tally.trustedParts;
    try (PartitionReplay history =
        new PartitionReplay(
            start.logs(), start.partition(), scope, start.replayStart(trees), this)) {
      history.passDeletedEvents(offset -> indexCheck.reached(offset, history));
      while (true) {
        indexCheck.reached(history.nextOffset(), history);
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
      Set<String> skipped = finish(history);
      tally.planEntries += plans.verify(history::drain);
      long index = indexCheck.finish(history::drain);
      tally.trustedSnapshots += trees.checkEarlierSnapshots();
      if (tally.uncheckedRecords > unchecked) {
        shared
            .unchecked()
            .add(
                (tally.uncheckedRecords - unchecked)
                    + " events of partition "
                    + start.partition()
                    + ", as their outcomes have been deleted.");
      }
      noteTrustedParts(tally.trustedParts - trustedParts);
      noteDeletedPlans();
      return new ResumePoint.Partition(
          offsets,
          history.ledgerState(),
          plans.checkedUpTo(),
          eventsEnd,
          passOns.lastCopied(),
          skipped,
          index,
          !heads.isComplete());
    }
  }

  @Override
  public void close() {
    passOns.close();
    indexes.close();
  }

  @Override
  public void accepted(
      Network network, Published published, NetworkEvent event, List<PartPlace> parts) {
    Recommendation result = published.recommendation();
    tally.recommendations++;
    read(published);
    if (isSampled(result.version())) {
      prove(network);
    }
    snapshots.check(Checkpoint.of(result), () -> Snapshot.treeHash(network), result);
  }

  @Override
  public void trusted(Published published, @Nullable WholeEvent event) {
    Recommendation r = published.recommendation();
    Checkpoint before =
        r.version() == 1 && heads.of(r.networkId()) == null
            ? Checkpoint.of(NetworkHead.start(r.networkId()))
            : heads.of(r.networkId());
    if (before != null && r.version() != before.version() + 1) {
      throw start.diverged(
          Kind.WRONG_OUTCOME,
          r.networkId(),
          r.version(),
          r.sourceOffset(),
          "version",
          Long.toString(before.version() + 1),
          Long.toString(r.version()));
    }
    if (before != null
        && event != null
        && !HistoryHash.links(before.historyHash(), event.header(), event.changes(), r)) {
      throw start.diverged(
          Kind.EDITED_EVENT,
          r.networkId(),
          r.version(),
          r.sourceOffset(),
          "historyHash",
          "the hash of the event and of the result",
          r.historyHash());
    }
    tally.trustedOutcomes++;
    read(published);
    trees.trusted(r);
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

  @Override
  public void trustedRejection() {
    tally.trustedOutcomes++;
  }

  @Override
  public void trustedPart() {
    tally.trustedParts++;
  }

  @Override
  public void unchecked() {
    tally.uncheckedRecords++;
  }

  private void read(Published published) {
    heads.published(published.recommendation());
    plans.accepted(published.recommendation());
    indexCheck.published(published);
    snapshots.published(published);
  }

  private void noteTrustedParts(long count) {
    if (count > 0) {
      shared
          .unchecked()
          .add(
              "What became of "
                  + count
                  + " parts of partition "
                  + start.partition()
                  + ", as earlier parts or their receipts have been deleted.");
    }
  }

  private void noteDeletedPlans() {
    long deleted = plans.deleted();
    if (deleted > 0) {
      tally.uncheckedRecords += deleted;
      shared
          .unchecked()
          .add(
              deleted
                  + " entries of the plans of partition "
                  + start.partition()
                  + ", as they have been deleted from "
                  + start.logs().topics().plans()
                  + ".");
    }
  }

  private void noteDeletedStart() {
    if (start.isCut()) {
      boolean events = start.starts().events() > 0;
      shared
          .unchecked()
          .add(
              "Partition "
                  + start.partition()
                  + " before offset "
                  + (events
                      ? start.starts().events() + " of " + start.logs().topics().events()
                      : start.starts().recommendations()
                          + " of "
                          + start.logs().topics().recommendations())
                  + ", as its start has been deleted. The first snapshots that remain are taken on trust.");
    }
  }

  /** Reports each network whose tree is known, and returns the others. */
  private Set<String> finish(PartitionReplay history) {
    heads.finish();
    Set<String> skipped = new TreeSet<>(heads.unknown());
    int reported = shared.latest().size();
    for (Checkpoint head :
        heads.all().stream()
            .sorted(
                Comparator.comparingLong(one -> snapshots.offsetOf(one.networkId(), one.version())))
            .toList()) {
      String treeHash =
          scope.covers(head.networkId())
              ? finalTreeHash(head, history.networks().get(head.networkId()))
              : null;
      if (treeHash != null) {
        shared.latest().add(head);
        shared.treeHashes().put(head.networkId(), treeHash);
      } else {
        skipped.add(head.networkId());
      }
    }
    if (start.isCut() && !snapshots.hasFollowableIndex() && shared.latest().size() == reported) {
      Topics topics = start.logs().topics();
      throw start
          .logs()
          .deleted(
              new TopicPartition(
                  start.starts().events() > 0 ? topics.events() : topics.recommendations(),
                  start.partition()),
              0,
              scope.only());
    }
    skipped.stream()
        .filter(scope::covers)
        .forEach(
            id ->
                shared
                    .unchecked()
                    .add(
                        "The network "
                            + Text.quote(id)
                            + ", as no snapshot of it remains to go on from."));
    if (!heads.isComplete()) {
      shared
          .unchecked()
          .add(
              "Any network of partition "
                  + start.partition()
                  + " whose records have all been deleted, as no index lists them all.");
    }
    return skipped;
  }

  private @Nullable String finalTreeHash(Checkpoint head, @Nullable Network replayed) {
    String known = trees.treeHashAtCheckpoint(head.networkId());
    if (known != null) {
      snapshots.check(head, () -> known, null);
      return known;
    }
    Network network = replayed != null ? replayed : trees.quiet(head);
    if (network == null) {
      return null;
    }
    if (replayed == null || !isSampled(head.version())) {
      prove(network);
    }
    plans.finalPlan(network);
    return Snapshot.treeHash(network);
  }

  private boolean isSampled(long version) {
    return shared.proveAll() || Long.bitCount(version) == 1;
  }

  private void prove(Network network) {
    String id = network.head().networkId();
    String flaw = network.flaw();
    if (flaw != null) {
      throw start.diverged(
          Kind.NOT_OPTIMAL,
          id,
          network.version(),
          heads.lastOffset(id),
          null,
          "the largest optimal plan",
          flaw);
    }
    tally.proved++;
  }
}
