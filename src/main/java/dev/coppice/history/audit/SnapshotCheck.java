package dev.coppice.history.audit;

import dev.coppice.history.ReplayScope;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.RatioHistory;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.outcomes.Published;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds what the indexes of one partition say of single versions against those versions, as the
 * replay passes them: each snapshot, and each point of a ratio's chart.
 */
final class SnapshotCheck {
  /** Something that an index says, and the offset of that index. */
  private record Claim<T>(T value, long offset) {}

  /** A snapshot's version must have this recommendation, unless the index is of a later one. */
  private record Listing(Recommendation latest, long offset) {}

  private final AuditStart start;
  private final AuditCounts tally;
  private final SnapshotReader reader;

  /** By network and version, until they are checked. */
  private final Map<String, Map<Long, Map<SnapshotRef, Listing>>> snapshots = new HashMap<>();

  private final Map<String, Map<Long, Claim<RatioHistory.Point>>> points = new HashMap<>();
  private boolean hasFollowableIndex;

  SnapshotCheck(AuditStart start, ReplayScope scope, StoredIndexes indexes, AuditCounts tally) {
    this.start = start;
    this.tally = tally;
    reader = indexes.reader();
    StoredIndexes.Cursor cursor = indexes.cursor();
    for (StoredIndexes.Stored stored = cursor.take(); stored != null; stored = cursor.take()) {
      hasFollowableIndex |= stored.index().isFollowable(start.starts());
      for (IndexEntry entry :
          stored.isWhole() ? stored.index().entries() : stored.chain().lastListed()) {
        if (scope.covers(entry.latest().networkId())) {
          note(entry, indexes.checkedEntry(entry.latest().networkId()), stored.offset());
        }
      }
    }
  }

  /** Whether some index is followed by all that came after it. */
  boolean hasFollowableIndex() {
    return hasFollowableIndex;
  }

  /** Call with each recommendation that the audit reads. */
  void published(Published published) {
    Recommendation r = published.recommendation();
    Map<Long, Claim<RatioHistory.Point>> chart = points.get(r.networkId());
    Claim<RatioHistory.Point> point = chart == null ? null : chart.remove(r.version());
    if (point != null
        && !point.value().equals(new RatioHistory.Point(r.version(), r.timestamp(), r.ratio()))) {
      throw start.wrongIndex(
          point.offset(), r.networkId(), r.version(), "an index with another ratio or time");
    }
    claims(r.networkId(), r.version())
        .forEach(
            (ref, listing) -> {
              if (ref.published() != published.from()) {
                throw start.wrongIndex(
                    listing.offset(),
                    r.networkId(),
                    r.version(),
                    "an index that puts the recommendation elsewhere");
              }
            });
  }

  /**
   * Checks the snapshots of one version.
   *
   * @param published null if it is not at hand
   */
  void check(Checkpoint head, Supplier<String> treeHash, @Nullable Recommendation published) {
    while (takeNext(head.networkId(), head.version(), head.historyHash(), published, treeHash)
        != null) {
      tally.snapshots++;
    }
  }

  /**
   * A snapshot to start from, whose tree nothing earlier vouches for. Null if none remains.
   *
   * @param historyHash null if it is not known
   */
  @Nullable Snapshot trust(
      String networkId,
      long version,
      @Nullable String historyHash,
      @Nullable Recommendation published) {
    Snapshot first = takeNext(networkId, version, historyHash, published, null);
    if (first != null) {
      tally.trustedSnapshots++;
      check(
          Checkpoint.of(first.network().head()),
          () -> Snapshot.treeHash(first.network()),
          published);
    }
    return first;
  }

  /** Where a version's first snapshot lies, so that many can be read in the order of the log. */
  long offsetOf(String networkId, long version) {
    return claims(networkId, version).keySet().stream()
        .mapToLong(ref -> ref.blob().firstOffset())
        .min()
        .orElse(0);
  }

  /**
   * The versions of each network whose snapshots have not been checked, and have not been deleted.
   */
  Map<String, Set<Long>> unchecked() {
    Map<String, Set<Long>> left = new HashMap<>();
    snapshots.forEach(
        (id, versions) ->
            versions.forEach(
                (version, refs) -> {
                  if (!refs.isEmpty()) {
                    left.computeIfAbsent(id, same -> new TreeSet<>()).add(version);
                  }
                }));
    return left;
  }

  private void note(IndexEntry entry, @Nullable IndexEntry checked, long offset) {
    String id = entry.latest().networkId();
    SnapshotRef ref = entry.snapshot();
    if (ref != null && ref.version() > entry.latest().version()) {
      throw start.wrongIndex(
          offset, id, ref.version(), "a snapshot of a later version than the index has");
    }
    if (ref != null
        && ref.blob().firstOffset() >= start.starts().snapshots()
        && (checked == null || !ref.equals(checked.snapshot()))) {
      snapshots
          .computeIfAbsent(id, same -> new HashMap<>())
          .computeIfAbsent(ref.version(), same -> new LinkedHashMap<>())
          .putIfAbsent(ref, new Listing(entry.latest(), offset));
    }
    for (RatioHistory.Point point : entry.ratios().points()) {
      if (checked == null || point.version() > checked.latest().version()) {
        Claim<RatioHistory.Point> first =
            points
                .computeIfAbsent(id, same -> new HashMap<>())
                .putIfAbsent(point.version(), new Claim<>(point, offset));
        if (point.version() > entry.latest().version()
            || (first != null && !Objects.equals(first.value().ratio(), point.ratio()))) {
          throw start.wrongIndex(offset, id, point.version(), "an index with another ratio");
        }
      }
    }
  }

  private Map<SnapshotRef, Listing> claims(String networkId, long version) {
    return snapshots.getOrDefault(networkId, Map.of()).getOrDefault(version, Map.of());
  }

  /**
   * Loads a snapshot of this version that has not been checked, and holds it against all that is
   * given.
   */
  private @Nullable Snapshot takeNext(
      String id,
      long version,
      @Nullable String historyHash,
      @Nullable Recommendation published,
      @Nullable Supplier<String> treeHash) {
    for (Map<SnapshotRef, Listing> refs = claims(id, version); !refs.isEmpty(); ) {
      SnapshotRef ref = refs.keySet().iterator().next();
      Listing listing = Objects.requireNonNull(refs.remove(ref));
      long offset = listing.offset();
      Snapshot stored = start.undamaged(offset, id, version, () -> reader.checkedSnapshot(ref));
      if (stored == null) {
        continue;
      }
      Recommendation claimed = stored.recommendation();
      // One that was made after its recommendation was deleted lacks the id lists.
      boolean same =
          claimed.networkId().equals(id)
              && (historyHash == null || historyHash.equals(claimed.historyHash()))
              && (published == null
                  ? fits(stored, listing.latest())
                  : claimed.equals(published) || claimed.equals(published.withoutLists()));
      if (!same
          || (treeHash != null && !treeHash.get().equals(Snapshot.treeHash(stored.network())))) {
        throw start.wrongIndex(offset, id, version, "a snapshot of another tree");
      }
      return stored;
    }
    return null;
  }

  /** With the published recommendation gone, a snapshot's copy must fit its index and its tree. */
  private static boolean fits(Snapshot stored, Recommendation listed) {
    Recommendation claimed = stored.recommendation();
    List<String> plan = stored.network().plan();
    Set<String> members = new HashSet<>(plan);
    return (listed.version() != claimed.version() || listed.equals(claimed.withoutLists()))
        && (claimed.nodes() == null || claimed.nodes().equals(plan))
        && members.containsAll(claimed.added())
        && claimed.removed().stream().noneMatch(members::contains);
  }
}
