package dev.coppice.snapshot;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import dev.coppice.wire.serde.Serdes;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A partition's last stored index, brought up to the end of its recommendations. Whoever starts to
 * write indexes begins with this, and so needs no state of its own.
 *
 * @param stored where that index came from, or null if there was none
 * @param hasGrown whether any recommendation has been added to it
 * @param skipped recommendations that were deleted before any index saw them, or null
 */
public record RecoveredIndex(
    PartitionIndex index, @Nullable IndexChain stored, boolean hasGrown, @Nullable Span skipped) {
  /** The events are not read, so each part of one counts as a full record. */
  private static final long PART_BYTES = 512 << 10;

  /** {@code afresh} leaves the stored indexes aside. */
  public static RecoveredIndex read(Cluster cluster, Serdes serdes, int partition, boolean afresh) {
    IndexChain last = null;
    if (!afresh) {
      try (SnapshotReader snapshots = new SnapshotReader(cluster, partition)) {
        last = snapshots.latestChain();
      }
    }
    TopicPartition log = new TopicPartition(cluster.topics().recommendations(), partition);
    return (last == null || last.index().recommendations() > cluster.end(log)
            ? new RecoveredIndex(new PartitionIndex(0), null, false, null)
            : new RecoveredIndex(last.index(), last, false, null))
        .readOn(cluster, serdes, partition);
  }

  /** Adds all that is committed or being committed now. Use only the result afterwards. */
  public RecoveredIndex readOn(Cluster cluster, Serdes serdes, int partition) {
    long start = cluster.start(new TopicPartition(cluster.topics().recommendations(), partition));
    Span gap = start > index.recommendations() ? new Span(index.recommendations(), start) : skipped;
    index.passTo(start, 0);
    boolean grown = hasGrown;
    try (OutcomeReader reader = OutcomeReader.ofRecommendations(cluster, serdes, partition)) {
      reader.settle();
      reader.read(List.of(Span.tail(index.recommendations())), id -> true);
      for (Published found = reader.take(); found != null; found = reader.take()) {
        index.add(
            found,
            PART_BYTES * found.parts().size(),
            PartPlace.firstOffset(found.parts(), found.outcome().sourceOffset()));
        grown = true;
      }
    }
    return new RecoveredIndex(index, stored, grown, gap);
  }
}
