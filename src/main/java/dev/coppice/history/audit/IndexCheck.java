package dev.coppice.history.audit;

import dev.coppice.history.PartitionReplay;
import dev.coppice.history.ReplayScope;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Holds each index of one partition against the replay, as that passes its place. */
final class IndexCheck {
  /** A network's last recommendation without its lists, and where it starts. */
  private record Latest(Recommendation recommendation, long from) {}

  /** Where one version's recommendation starts. */
  private record Place(long version, long from) {}

  /** A version, and the offset of the index that gives it. */
  private record Claim(long version, long offset) {}

  private final AuditStart start;
  private final ReplayScope scope;
  private final NetworkHeads heads;
  private final StoredIndexes indexes;
  private final StoredIndexes.Cursor ahead;
  private final Map<String, Latest> latest = new HashMap<>();

  /** The recommendations since each network's snapshot, which an index's spans must cover. */
  private final Map<String, Deque<Place>> sinceSnapshot = new HashMap<>();

  private final Set<String> changed = new HashSet<>();

  /** The highest version that an outdated index gives each network. */
  private final Map<String, Claim> outdated = new HashMap<>();

  /** The offsets of the last index that is outdated, and of the last that is not. */
  private long lastOutdated = -1;

  private long lastCurrent = -1;
  private long lastEnd;
  private long lastTime;

  IndexCheck(AuditStart start, ReplayScope scope, NetworkHeads heads, StoredIndexes indexes) {
    this.start = start;
    this.scope = scope;
    this.heads = heads;
    this.indexes = indexes;
    ahead = indexes.cursor();
  }

  /** Call with each recommendation that the audit reads. */
  void published(Published published) {
    if (ahead.peek() != null) {
      Recommendation r = published.recommendation();
      latest.put(r.networkId(), new Latest(r.withoutLists(), published.from()));
      sinceSnapshot
          .computeIfAbsent(r.networkId(), id -> new ArrayDeque<>())
          .add(new Place(r.version(), published.from()));
      changed.add(r.networkId());
      lastEnd = published.to();
      lastTime = Math.max(lastTime, r.timestamp());
    }
  }

  /** Call when just the events before this offset have been settled. */
  void reached(long offset, PartitionReplay history) {
    for (StoredIndexes.Stored next;
        (next = ahead.peek()) != null && next.index().events() <= offset;
        ahead.take()) {
      checkPlace(
          next, history.nextRecommendation(next.index().events(), next.index().recommendations()));
      noteAge(next);
      ResumePoint.Partition place = start.place();
      if (place != null && next.index().events() < place.offsets().events()) {
        checkEarlier(next);
      } else {
        check(next, history);
      }
    }
  }

  /**
   * A network's version before the event at this offset, as the next index tells it. Only for one
   * of which the audit has met no recommendation, and where none can have been lost.
   */
  OptionalLong versionBefore(String networkId, long offset) {
    StoredIndexes.Stored next = ahead.peek();
    if (next == null) {
      return OptionalLong.empty();
    }
    IndexEntry entry = next.index().entry(networkId);
    if (entry == null) {
      return next.index().isComplete() ? OptionalLong.of(0) : OptionalLong.empty();
    }
    if (!entry.isUncertain() && entry.latest().sourceOffset() < offset) {
      return OptionalLong.of(entry.latest().version());
    }
    SnapshotRef ref = entry.snapshot();
    boolean unbroken =
        entry.isRestorable(start.starts())
            && (ref == null || ref.published() < start.firstRecommendation())
            && !entry.spans().isEmpty()
            && entry.spans().get(0).from() >= start.firstRecommendation();
    return unbroken ? OptionalLong.of(ref == null ? 0 : ref.version()) : OptionalLong.empty();
  }

  /**
   * Call at the end, and returns the first offset of the index topic that is left to the next
   * audit.
   *
   * @param published gives the latest version of each network that a running service has moved on
   */
  long finish(Supplier<Map<String, Long>> published) {
    long checkedUpTo = indexes.end();
    for (StoredIndexes.Stored next = ahead.take(); next != null; next = ahead.take()) {
      checkedUpTo = Math.min(checkedUpTo, next.offset());
      noteAge(next);
      checkAhead(next, published);
    }
    checkOutdated(published);
    return checkedUpTo;
  }

  private void noteAge(StoredIndexes.Stored stored) {
    PartitionIndex index = stored.index();
    if (index.recommendations() >= start.starts().recommendations()) {
      lastCurrent = Math.max(lastCurrent, stored.offset());
      return;
    }
    lastOutdated = Math.max(lastOutdated, stored.offset());
    for (IndexEntry entry : stored.isWhole() ? index.entries() : stored.chain().lastListed()) {
      outdated.merge(
          entry.latest().networkId(),
          new Claim(entry.latest().version(), stored.offset()),
          (one, other) -> one.version() >= other.version() ? one : other);
    }
  }

  /**
   * An index that goes on from deleted records cannot be held against its own moment. Questions may
   * still use it, so it may neither invent a version nor take the place of a later index.
   */
  private void checkOutdated(Supplier<Map<String, Long>> published) {
    if (lastOutdated < 0) {
      return;
    }
    PartitionIndex earlier = indexes.earlier();
    boolean hasCurrent =
        lastCurrent >= 0
            || (earlier != null && earlier.recommendations() >= start.starts().recommendations());
    if (hasCurrent && lastOutdated > lastCurrent) {
      throw start.wrongIndex(
          lastOutdated, null, null, "an index of deleted records, in place of a later one");
    }
    Map<String, Long> later = published.get();
    outdated.forEach(
        (id, claim) -> {
          Checkpoint head = scope.covers(id) ? heads.of(id) : null;
          if (head != null
              && claim.version() > Math.max(head.version(), later.getOrDefault(id, 0L))) {
            throw start.wrongIndex(
                claim.offset(),
                id,
                claim.version(),
                "an index with a version that was never published");
          }
        });
  }

  /**
   * For an index that covers pending events. Questions use it already, so it may hide nothing that
   * the audit has met.
   */
  private void checkAhead(StoredIndexes.Stored stored, Supplier<Map<String, Long>> published) {
    PartitionIndex index = stored.index();
    if (index.events() > end(start.logs().topics().events())) {
      throw start.wrongIndex(
          stored.offset(), null, null, "an index of events beyond the end of the log");
    }
    // All that an honest index covers was committed with it or before it.
    checkPlace(stored, end(start.logs().topics().recommendations()));
    if (isOutdated(index)) {
      return;
    }
    Map<String, Long> later = published.get();
    for (String id : takeChanged(stored)) {
      Checkpoint head = heads.of(id);
      if (head == null) {
        continue;
      }
      long version = index.version(id);
      if (version <= head.version()) {
        check(stored.offset(), id, index.entry(id), index.isComplete());
      } else if (version > later.getOrDefault(id, 0L)) {
        throw start.wrongIndex(
            stored.offset(), id, version, "an index with a version that was never published");
      }
    }
  }

  private long end(String topic) {
    return start.logs().cluster().end(new TopicPartition(topic, start.partition()));
  }

  private void checkPlace(StoredIndexes.Stored stored, long nextRecommendation) {
    PartitionIndex index = stored.index();
    if (index.recommendations() < lastEnd || index.recommendations() > nextRecommendation) {
      throw start.wrongIndex(
          stored.offset(),
          null,
          null,
          "an index that goes on from another offset of the recommendations");
    }
    if (index.timestamp() < lastTime) {
      throw start.wrongIndex(
          stored.offset(), null, null, "an index with an earlier time than its versions have");
    }
  }

  private void check(StoredIndexes.Stored stored, PartitionReplay history) {
    PartitionIndex index = stored.index();
    if (isOutdated(index)) {
      return;
    }
    history.noRecommendationLostFromHere();
    takeChanged(stored)
        .forEach(id -> check(stored.offset(), id, index.entry(id), index.isComplete()));
    if (index.isComplete()) {
      heads.completed();
    }
  }

  /** Whether versions that came after it are deleted, so that it says nothing of the present. */
  private boolean isOutdated(PartitionIndex index) {
    return start.isCut() && index.recommendations() < start.firstRecommendation();
  }

  /** The networks of which this index, or the history, may tell something new since the last. */
  private List<String> takeChanged(StoredIndexes.Stored stored) {
    boolean checksAll = stored.isWhole() || !heads.isComplete();
    (checksAll ? stored.index().entries() : stored.chain().lastListed())
        .forEach(entry -> changed.add(entry.latest().networkId()));
    if (checksAll) {
      heads.all().forEach(head -> changed.add(head.networkId()));
    }
    List<String> ids = changed.stream().filter(scope::covers).toList();
    changed.clear();
    return ids;
  }

  private void check(long offset, String id, @Nullable IndexEntry entry, boolean complete) {
    Checkpoint head = heads.of(id);
    Latest real = latest.get(id);
    if (entry == null || entry.isUncertain()) {
      // Whoever wrote the index could read every recommendation that still remains.
      long first = start.starts().recommendations();
      if (complete || first == 0 || (real != null && real.from() >= first)) {
        throw start.wrongIndex(offset, id, null, "an index without the network");
      }
      if (head == null) {
        heads.unknown().add(id);
      }
      return;
    }
    Recommendation claimed = entry.latest();
    if (head == null) {
      heads.set(Checkpoint.of(claimed));
    } else if (!head.equals(Checkpoint.of(claimed))
        || !agrees(entry, real != null ? real : checkedBefore(id))) {
      throw start.wrongIndex(
          offset,
          id,
          claimed.version(),
          "an index with another latest version, or other figures for it");
    }
    latest.putIfAbsent(id, new Latest(claimed, entry.published()));
    checkSpans(offset, entry);
  }

  private @Nullable Latest checkedBefore(String networkId) {
    IndexEntry entry = indexes.checkedEntry(networkId);
    return entry == null ? null : new Latest(entry.latest(), entry.published());
  }

  private boolean agrees(IndexEntry entry, @Nullable Latest real) {
    if (real == null || real.recommendation().version() != entry.latest().version()) {
      return true;
    }
    Recommendation claimed = entry.latest();
    Recommendation r = real.recommendation();
    boolean restated =
        Math.min(entry.published(), real.from()) == IndexEntry.NEVER_SEEN
            && Math.max(entry.published(), real.from()) < start.starts().recommendations();
    return restated
        ? figures(claimed).equals(figures(r))
            && (entry.published() != IndexEntry.NEVER_SEEN || claimed.eventId() == null)
        : claimed.equals(r) && entry.published() == real.from();
  }

  /** All of a recommendation that follows from its tree. */
  private static List<@Nullable Object> figures(Recommendation r) {
    return Arrays.asList(
        r.objective(), r.profit(), r.cost(), r.ratio(), r.planSize(), r.networkSize());
  }

  private void checkSpans(long offset, IndexEntry entry) {
    String id = entry.latest().networkId();
    Deque<Place> places = sinceSnapshot.getOrDefault(id, new ArrayDeque<>());
    SnapshotRef ref = entry.snapshot();
    while (ref != null && !places.isEmpty() && places.getFirst().version() <= ref.version()) {
      places.removeFirst();
    }
    List<Span> spans = entry.spans();
    int at = 0;
    for (Place place : places) {
      while (at < spans.size() && spans.get(at).to() <= place.from()) {
        at++;
      }
      if (at == spans.size() || spans.get(at).from() > place.from()) {
        throw start.wrongIndex(
            offset, id, place.version(), "an index that leaves out this version");
      }
    }
    if (!entry.reachesLatest()) {
      throw start.wrongIndex(
          offset, id, entry.latest().version(), "an index that leaves out this version");
    }
  }

  /**
   * For an index that was written after the checkpoint, of a moment before it. It must lead there.
   */
  private void checkEarlier(StoredIndexes.Stored stored) {
    PartitionIndex index = stored.index();
    long end = start.firstRecommendation();
    if (index.recommendations() < start.starts().recommendations()
        || Objects.requireNonNull(start.place()).index() == null) {
      return;
    }
    Map<String, Long> since = new HashMap<>();
    try (OutcomeReader scan =
        OutcomeReader.ofRecommendations(
            start.logs().cluster(), start.logs().serdes(), start.partition())) {
      scan.read(
          index.recommendations() < end
              ? List.of(new Span(index.recommendations(), end))
              : List.of(),
          scope::covers);
      for (Published found = scan.take(); found != null; found = scan.take()) {
        since.merge(found.recommendation().networkId(), 1L, Long::sum);
      }
    }
    for (IndexEntry entry : index.entries()) {
      String id = entry.latest().networkId();
      if (scope.covers(id) && !since.containsKey(id)) {
        check(stored.offset(), id, entry, index.isComplete());
      }
    }
    if (index.isComplete()) {
      since.keySet().stream().filter(id -> heads.of(id) == null).forEach(heads.unknown()::add);
      heads.completed();
    }
    for (Checkpoint head : start.checkpoints().values()) {
      IndexEntry entry = index.entry(head.networkId());
      long version = index.version(head.networkId()) + since.getOrDefault(head.networkId(), 0L);
      if (version != head.version()
          && (entry == null ? index.isComplete() : !entry.isUncertain())) {
        throw start.wrongIndex(
            stored.offset(),
            head.networkId(),
            head.version(),
            "an index that does not lead to the checkpoint");
      }
    }
  }
}
