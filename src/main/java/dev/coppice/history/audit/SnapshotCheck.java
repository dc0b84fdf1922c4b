package dev.coppice.history.audit;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Divergence;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.history.ReplayScope;
import dev.coppice.network.Network;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.BlobRef;
import dev.coppice.snapshot.Damaged;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.IndexRef;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Holds each index of one partition, and each snapshot in it, against the replay as it passes that
 * place.
 */
final class SnapshotCheck implements AutoCloseable {
  private record Listed(long offset, IndexRef ref) {}

  private final DeploymentTopics logs;
  private final AuditStart start;
  private final ReplayScope scope;
  private final SnapshotReader snapshots;
  private final Queue<Listed> ahead =
      new PriorityQueue<>(
          Comparator.<Listed>comparingLong(listed -> listed.ref().events())
              .thenComparingLong(Listed::offset));

  /** The replay's latest version of each network that it has met. */
  private final Map<String, Snapshot> replayed = new HashMap<>();

  private final Set<BlobRef> checked = new HashSet<>();

  SnapshotCheck(AuditStart start, ReplayScope scope) {
    this.logs = start.logs();
    this.start = start;
    this.scope = scope;
    snapshots = new SnapshotReader(logs.cluster(), start.partition());
    if (SnapshotReader.exists(logs.cluster(), logs.topics().index(), start.partition())
        && SnapshotReader.exists(logs.cluster(), logs.topics().snapshots(), start.partition())) {
      TopicPartition log = new TopicPartition(logs.topics().index(), start.partition());
      long from = start.place() == null ? -1 : start.place().offsets().events();
      try (PartitionReader reader =
          new PartitionReader(logs.cluster(), log, logs.cluster().start(log))) {
        for (ConsumerRecord<byte[], byte[]> record = reader.take();
            record != null;
            record = reader.take()) {
          byte[] value = record.value();
          IndexRef ref = guard(record.offset(), null, null, () -> IndexRef.decode(value));
          if (ref.events() > from) {
            ahead.add(new Listed(record.offset(), ref));
          }
        }
      }
    }
  }

  void accepted(Network network, Recommendation recommendation) {
    if (!ahead.isEmpty()) {
      replayed.put(recommendation.networkId(), new Snapshot(recommendation, network));
    }
  }

  /** Call when just the events before this offset have been settled. */
  void reached(long offset) {
    while (!ahead.isEmpty() && ahead.element().ref().events() <= offset) {
      check(ahead.remove());
    }
  }

  /** Call at the end. An index of events that were never logged could only mislead. */
  void finish() {
    long end = logs.cluster().end(new TopicPartition(logs.topics().events(), start.partition()));
    for (Listed listed : ahead) {
      if (listed.ref().events() > end) {
        throw wrong(listed.offset(), null, null, "an index of events beyond the end of the log");
      }
    }
  }

  long count() {
    return checked.size();
  }

  @Override
  public void close() {
    snapshots.close();
  }

  private void check(Listed listed) {
    PartitionIndex index =
        guard(listed.offset(), null, null, () -> snapshots.checkedIndex(listed.ref()));
    if (index == null) {
      return;
    }
    for (String id : replayed.keySet()) {
      if (index.entry(id) == null && index.isComplete()) {
        throw wrong(listed.offset(), id, null, "an index without the network");
      }
    }
    for (IndexEntry entry : index.entries()) {
      Recommendation claimed = entry.latest();
      String id = claimed.networkId();
      Snapshot real = replayed.get(id);
      if (!scope.covers(id)) {
        continue;
      }
      if (real == null
          ? claimed.version() != start.version(id)
          : !real.recommendation().withoutLists().equals(claimed)) {
        throw wrong(
            listed.offset(),
            id,
            claimed.version(),
            "an index with another latest version, or other figures for it");
      }
      SnapshotRef ref = entry.snapshot();
      if (real != null
          && ref != null
          && ref.version() > start.version(id)
          && !checked.contains(ref.blob())) {
        check(listed.offset(), ref, real);
      }
    }
  }

  private void check(long offset, SnapshotRef ref, Snapshot latest) {
    String id = latest.recommendation().networkId();
    Snapshot stored = guard(offset, id, ref.version(), () -> snapshots.checkedSnapshot(ref));
    Snapshot real =
        stored == null || ref.version() == latest.network().version()
            ? latest
            : earlier(id, ref.version());
    if (stored != null && real != null) {
      // One that was made from the service's own state lacks the id lists of a deleted
      // recommendation.
      boolean same =
          stored.recommendation().equals(real.recommendation())
              || stored.recommendation().equals(real.recommendation().withoutLists());
      if (!same || !Snapshot.treeHash(stored.network()).equals(Snapshot.treeHash(real.network()))) {
        throw wrong(offset, id, ref.version(), "a snapshot of another tree");
      }
      checked.add(ref.blob());
    }
  }

  /** For a snapshot that no index showed at its own version. Null if the history to it is gone. */
  private @Nullable Snapshot earlier(String networkId, long version) {
    if (start.place() != null) {
      return null;
    }
    try (NetworkReplay replay = new NetworkReplay(logs, networkId, Progress.NONE)) {
      NetworkReplay.Version found = replay.fromStart().advance(version, Long.MAX_VALUE);
      return found == null ? null : new Snapshot(found.recommendation(), replay.network());
    }
  }

  private <T extends @Nullable Object> T guard(
      long offset, @Nullable String networkId, @Nullable Long version, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (Damaged damaged) {
      throw wrong(
          offset,
          networkId,
          version,
          "a snapshot or index that is damaged: " + damaged.getMessage());
    }
  }

  private Diverged wrong(
      long offset, @Nullable String networkId, @Nullable Long version, String found) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.WRONG_SNAPSHOT,
            networkId,
            version,
            logs.topics().index(),
            start.partition(),
            offset,
            null,
            "what the events give",
            found));
  }
}
