package dev.coppice.streams.snapshots;

import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.BlobRef;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds the whole recommendation that goes into the snapshot of a network that has been quiet. An
 * index has it only without its id lists. Not thread-safe.
 */
final class LatestRecommendations implements AutoCloseable {
  private final SnapshotWatch watch;
  private final int partition;
  private final SnapshotReader snapshots;
  private @Nullable OutcomeReader published;
  private long committedSnapshots;

  /** No recommendation remains before this offset, so asking for one would waste a round trip. */
  private long deletedBefore;

  LatestRecommendations(SnapshotWatch watch, int partition) {
    this.watch = watch;
    this.partition = partition;
    snapshots = new SnapshotReader(watch.cluster(), partition);
  }

  /** From its topic, or else from the last snapshot. If both are deleted, the lists are lost. */
  Recommendation of(IndexEntry entry) {
    Recommendation found = entry.published() < deletedBefore ? null : read(entry.published());
    SnapshotRef ref = entry.snapshot();
    // A snapshot that is not committed yet would be waited for in vain.
    if (found == null
        && ref != null
        && ref.version() == entry.latest().version()
        && isCommitted(ref.blob())) {
      Snapshot last = snapshots.snapshot(ref);
      found = last == null ? null : last.recommendation();
    }
    return found != null && found.withoutLists().equals(entry.latest()) ? found : entry.latest();
  }

  /** Frees its consumers. It may be used again. */
  @Override
  public void close() {
    snapshots.close();
    if (published != null) {
      published.close();
      published = null;
    }
  }

  private boolean isCommitted(BlobRef blob) {
    long last = blob.offsets().get(blob.offsets().size() - 1);
    if (last >= committedSnapshots) {
      committedSnapshots =
          watch
              .cluster()
              .stableEnd(new TopicPartition(watch.cluster().topics().snapshots(), partition));
    }
    return last < committedSnapshots;
  }

  private @Nullable Recommendation read(long offset) {
    Cluster cluster = watch.cluster();
    if (published == null) {
      // The record may be in the task's own open transaction.
      published =
          new OutcomeReader(
              PartitionReader.uncommitted(
                  cluster,
                  new TopicPartition(cluster.topics().recommendations(), partition),
                  offset,
                  0),
              watch.serdes(),
              cluster.topics());
    }
    try {
      return published.recommendationAt(offset);
    } catch (RecordsDeleted gone) {
      deletedBefore = cluster.start(gone.partition());
      return null;
    }
  }
}
