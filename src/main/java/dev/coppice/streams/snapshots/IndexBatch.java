package dev.coppice.streams.snapshots;

import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.outcomes.Published;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a task has published between two indexes. The offsets of those records are known only once
 * the broker has answered, so the batch is entered into the index later.
 */
final class IndexBatch {
  /**
   * A network's last recommendation in the batch, and its bytes of work since its last snapshot in
   * it.
   */
  static final class Recent {
    Recommendation latest;
    long work;
    boolean hasSnapshot;

    Recent(Recommendation latest) {
      this.latest = latest;
    }
  }

  private final Cluster cluster;
  private final List<Consumer<PartitionIndex>> steps = new ArrayList<>();
  private final Map<String, Recent> networks = new LinkedHashMap<>();
  private @Nullable Future<RecordMetadata> lastRecommendation;
  private SnapshotWriter.@Nullable Pending lastSnapshot;
  private long work;
  private long firstEvent = Long.MAX_VALUE;

  IndexBatch(Cluster cluster) {
    this.cluster = cluster;
  }

  void add(Recommendation result, PartitionIndexer.Sent sent) {
    Recent recent = networks.computeIfAbsent(result.networkId(), id -> new Recent(result));
    recent.latest = result;
    recent.work += sent.bytes() + sent.eventBytes();
    work += sent.bytes() + sent.eventBytes();
    firstEvent = Math.min(firstEvent, sent.firstEvent());
    lastRecommendation = sent.last();
    Recommendation bare = result.withoutLists();
    steps.add(
        index -> {
          long from = cluster.await(sent.first()).offset();
          // The recovery of the index may have read it from the log already.
          if (from >= index.recommendations()) {
            index.add(
                new Published(
                    bare, from, cluster.await(sent.last()).offset() + 1, sent.bytes(), List.of()),
                sent.eventBytes(),
                sent.firstEvent());
          }
        });
  }

  void add(Recommendation latest, SnapshotWriter.Pending snapshot) {
    Recent recent = networks.computeIfAbsent(latest.networkId(), id -> new Recent(latest));
    recent.work = 0;
    recent.hasSnapshot = true;
    lastSnapshot = snapshot;
    long now = System.currentTimeMillis();
    Recommendation bare = latest.withoutLists();
    steps.add(index -> index.snapshotTaken(bare, snapshot.await(), now));
  }

  Map<String, Recent> networks() {
    return networks;
  }

  /** The bytes of its events and recommendations. */
  long work() {
    return work;
  }

  /** The offset of the first record of any of its events. */
  long firstEvent() {
    return firstEvent;
  }

  int size() {
    return steps.size();
  }

  boolean hasSnapshots() {
    return lastSnapshot != null;
  }

  /** Whether {@link #enter} would not have to wait. A partition's receipts come in order. */
  boolean isAcknowledged() {
    return (lastRecommendation == null || lastRecommendation.isDone())
        && (lastSnapshot == null || lastSnapshot.isDone());
  }

  void enter(PartitionIndex index) {
    steps.forEach(step -> step.accept(index));
  }
}
