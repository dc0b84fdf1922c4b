package dev.coppice.snapshot;

import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where to take up a network, so as to reach some version with the least reading.
 *
 * @param snapshot the state to start from, or null for the state that the caller has
 * @param spans where the recommendations after that state lie. The last one is open-ended.
 * @param mayBeLost whether a network that the spans do not show may have been deleted with its
 *     history
 */
public record StartingPoint(@Nullable Snapshot snapshot, List<Span> spans, boolean mayBeLost) {
  /** The most damaged snapshots to try before replaying from the start. */
  private static final int TRIES = 4;

  /**
   * The nearest starting point within the limit, or null if no index helps.
   *
   * @param held the version that the caller has, which is 0 for none
   * @param scan is used to check the snapshot, and left anywhere
   */
  public static @Nullable StartingPoint find(
      SnapshotReader snapshots,
      OutcomeReader scan,
      String networkId,
      VersionLimit limit,
      long held) {
    VersionLimit within = limit;
    for (int tries = 0; tries < TRIES; tries++) {
      PartitionIndex index = nearest(snapshots, networkId, within);
      if (index == null) {
        return null;
      }
      StartingPoint start = at(index, snapshots, scan, networkId, held);
      IndexEntry entry = index.entry(networkId);
      SnapshotRef failed = entry == null ? null : entry.snapshot();
      if (start != null || failed == null) {
        return start;
      }
      within = new VersionLimit(failed.version() - 1, limit.time());
    }
    return null;
  }

  /** The starting point that one index offers, or null if its snapshot cannot be believed. */
  public static @Nullable StartingPoint at(
      PartitionIndex index,
      SnapshotReader snapshots,
      OutcomeReader scan,
      String networkId,
      long held) {
    IndexEntry entry = index.entry(networkId);
    if (entry != null && entry.hasGap()) {
      // A question about a time in the gap would get the version before it.
      return null;
    }
    if (index.recommendations() > scan.knownEnd()) {
      // The index and the recommendations are committed together, but their markers come one by
      // one.
      scan.settle();
    }
    if (index.recommendations() > scan.knownEnd()) {
      return null;
    }
    List<Span> spans = new ArrayList<>(entry == null ? List.of() : entry.spans());
    spans.add(Span.tail(index.recommendations()));
    SnapshotRef ref = entry == null ? null : entry.snapshot();
    if (ref == null || ref.version() <= held) {
      return new StartingPoint(null, spans, entry == null && !index.isComplete());
    }
    Snapshot snapshot = snapshots.snapshot(ref);
    return snapshot != null
            && snapshot.recommendation().networkId().equals(networkId)
            && wasPublished(snapshot.recommendation(), ref, snapshots, scan)
        ? new StartingPoint(snapshot, spans, false)
        : null;
  }

  private static @Nullable PartitionIndex nearest(
      SnapshotReader snapshots, String networkId, VersionLimit limit) {
    Predicate<PartitionIndex> isWithin =
        index -> index.timestamp() <= limit.time() && index.version(networkId) <= limit.version();
    PartitionIndex before = snapshots.last(isWithin);
    LogStarts starts = before == null ? null : snapshots.starts();
    if (before != null && starts != null && before.isRestorable(networkId, starts)) {
      return before;
    }
    // What that index needs is deleted, but a later one may point to a snapshot within the limit.
    PartitionIndex later =
        snapshots.last(
            index -> {
              IndexEntry entry = index.entry(networkId);
              SnapshotRef ref = entry == null ? null : entry.snapshot();
              return ref == null
                  || (ref.version() <= limit.version() && ref.timestamp() <= limit.time());
            });
    return later != null ? later : before;
  }

  /**
   * True also if the recommendation has been deleted, and the snapshot is all that is left of it.
   */
  private static boolean wasPublished(
      Recommendation claimed, SnapshotRef ref, SnapshotReader snapshots, OutcomeReader scan) {
    long start = snapshots.starts().recommendations();
    if (ref.published() < start) {
      // The scan may still hold the deleted record, which the snapshot need only restate.
      return start > 0;
    }
    try {
      return claimed.equals(scan.recommendationAt(ref.published()));
    } catch (RecordsDeleted gone) {
      return true;
    }
  }
}
