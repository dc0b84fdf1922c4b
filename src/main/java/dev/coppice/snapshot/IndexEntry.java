package dev.coppice.snapshot;

import dev.coppice.network.Recommendation;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What an index knows of one network: its latest version, its last snapshot, and the way from
 * there.
 */
public final class IndexEntry {
  /** Reading over this many records of other networks costs about as much as a new fetch. */
  private static final long SPAN_GAP = 1000;

  private static final long SKIPPED_RECORD_WORK = 16;
  private static final int CHART_POINTS = 128;

  /** Guesses at a snapshot's bytes, for a network that has none to go by. */
  private static final long HEAD_BYTES = 200;

  private static final long NODE_BYTES = 32;

  /** While events come fast, a snapshot waits for this many times its own bytes of them. */
  private static final long BUSY_FACTOR = 8;

  private static final long LEAST_BUSY_WORK = 64 << 10;

  /**
   * So many nodes, or offsets of other networks, are never worth a snapshot while events come fast.
   */
  private static final long FEW = 8192;

  /** As the place of a recommendation: it was deleted before any index saw it. */
  public static final long NEVER_SEEN = -1;

  /** As the first event: one that is needed is not in the log. */
  private static final long BROKEN = -1;

  private final List<Span> spans;
  private final RatioHistory ratios;
  private Recommendation latest;
  private @Nullable SnapshotRef snapshot;
  private long published;
  private long firstEvent = Long.MAX_VALUE;
  private long work;
  private int peakSize;

  /** The latest version in the last index that was written or read. */
  private long listedVersion;

  IndexEntry(Recommendation first) {
    this(first, new ArrayList<>(), new RatioHistory());
  }

  private IndexEntry(Recommendation latest, List<Span> spans, RatioHistory ratios) {
    this.latest = latest;
    this.spans = spans;
    this.ratios = ratios;
  }

  /** Without its id lists. */
  public Recommendation latest() {
    return latest;
  }

  /** Where the latest recommendation starts in its topic. */
  public long published() {
    return published;
  }

  public @Nullable SnapshotRef snapshot() {
    return snapshot;
  }

  /** Where the recommendations after the snapshot lie. */
  public List<Span> spans() {
    return Collections.unmodifiableList(spans);
  }

  public RatioHistory ratios() {
    return ratios;
  }

  /** The most nodes that the network has had, from its snapshot on. */
  public int peakSize() {
    return peakSize;
  }

  /**
   * Whether a question should be spared the replay since the snapshot. That takes at least as many
   * bytes of events and recommendations as a new snapshot has, which bounds what is stored.
   *
   * @param entry null for a network that is in no index yet
   * @param nodes that the network has now
   * @param moreWork bytes of events and recommendations that the entry has not been given
   * @param busy whether a snapshot would keep events waiting
   */
  public static boolean isDue(@Nullable IndexEntry entry, int nodes, long moreWork, boolean busy) {
    long work = moreWork;
    long bytes = HEAD_BYTES + NODE_BYTES * nodes;
    long scanned = 0;
    if (entry != null) {
      if (entry.hasShrunkTo(nodes) && (moreWork > 0 || !entry.spans.isEmpty())) {
        return true;
      }
      work += entry.work;
      scanned = entry.spans.stream().mapToLong(span -> SPAN_GAP + span.to() - span.from()).sum();
      if (entry.snapshot != null) {
        bytes =
            Math.max(
                bytes,
                (long) entry.snapshot.blob().bytes()
                    * nodes
                    / Math.max(1, Math.max(nodes, entry.peakSize)));
      }
    }
    return work >= bytes
        && (!busy
            || work >= Math.max(LEAST_BUSY_WORK, BUSY_FACTOR * bytes)
            || scanned >= Math.max(FEW, BUSY_FACTOR * nodes));
  }

  /** Whether the way from the snapshot leads through a far larger tree than one of this size. */
  public boolean hasShrunkTo(int nodes) {
    return peakSize > 4L * nodes + FEW;
  }

  /**
   * Whether the snapshot, and all that leads from it to the latest version, is still in the topics.
   */
  public boolean isRestorable(LogStarts starts) {
    boolean hasBase = snapshot == null || snapshot.blob().firstOffset() >= starts.snapshots();
    return hasBase
        && (spans.isEmpty()
            || (spans.get(0).from() >= starts.recommendations() && firstEvent >= starts.events()));
  }

  /**
   * Takes the network's next recommendation.
   *
   * @param eventBytes the size of the event's records
   * @param eventOffset where the first of them lies
   */
  void add(Published found, long eventBytes, long eventOffset) {
    Recommendation r = found.recommendation();
    Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    long gap = last == null ? 0 : found.from() - last.to();
    if (last != null && gap <= SPAN_GAP) {
      spans.set(spans.size() - 1, new Span(last.from(), found.to()));
    } else {
      spans.add(new Span(found.from(), found.to()));
    }
    // A neighbour's records count too, though never so much that a few events make a snapshot due.
    long skipping =
        Math.min(
            SKIPPED_RECORD_WORK * Math.min(gap, SPAN_GAP),
            snapshot == null ? 0 : snapshot.blob().bytes() / 16);
    if (r.version() != (last == null && snapshot == null ? 1 : latest.version() + 1)) {
      firstEvent = BROKEN;
    }
    work += found.bytes() + eventBytes + skipping;
    latest = r.withoutLists();
    published = found.from();
    firstEvent = Math.min(firstEvent, eventOffset);
    peakSize = Math.max(peakSize, r.networkSize());
    ratios.add(new RatioHistory.Point(r.version(), r.timestamp(), r.ratio()), CHART_POINTS);
  }

  /** Whether the spans skip versions or events, which were deleted before the index saw them. */
  boolean hasGap() {
    return firstEvent == BROKEN;
  }

  /** Whether versions that the index never saw may have followed its latest. */
  public boolean isUncertain() {
    return !spans.isEmpty() && spans.get(spans.size() - 1).from() > published;
  }

  /** These recommendations were deleted unread, so the snapshot may no longer be the last word. */
  public void missed(Span deleted) {
    snapshot = null;
    spans.clear();
    spans.add(deleted);
    firstEvent = BROKEN;
  }

  /** A snapshot of the latest version has been written. */
  public void snapshotTaken(BlobRef blob, long now) {
    snapshot = new SnapshotRef(latest.version(), latest.timestamp(), published, now, blob);
    spans.clear();
    firstEvent = Long.MAX_VALUE;
    work = 0;
    peakSize = latest.networkSize();
  }

  /** For a network of which only the service's state tells. It needs a snapshot at once. */
  static IndexEntry restated(Recommendation latest) {
    IndexEntry entry = new IndexEntry(latest);
    entry.published = NEVER_SEEN;
    entry.ratios.add(
        new RatioHistory.Point(latest.version(), latest.timestamp(), latest.ratio()), CHART_POINTS);
    return entry;
  }

  /** This entry, which has only its new spans and points, completed from the one before it. */
  IndexEntry after(IndexEntry earlier) {
    List<Span> all = new ArrayList<>();
    if (Objects.equals(snapshot, earlier.snapshot) && !earlier.isUncertain()) {
      earlier.spans.stream()
          .filter(span -> spans.isEmpty() || span.from() < spans.get(0).from())
          .forEach(all::add);
    }
    spans.addAll(0, all);
    ratios.goOnFrom(earlier.ratios, CHART_POINTS);
    return this;
  }

  /**
   * Leaves out the spans that end by this offset, and if that is not 0, the points listed before.
   */
  void write(AvroOutput out, long since) {
    out.bytes(RecommendationCodec.INSTANCE.encode(latest, 2));
    out.list(
        spans.stream().filter(span -> span.to() > since || isUncertain()).toList(),
        span -> LongStream.of(span.from(), span.to() - span.from()).forEach(out::number));
    ratios.write(out, since == 0 ? 0 : listedVersion);
    listedVersion = latest.version();
    LongStream.of(published, firstEvent, work, peakSize).forEach(out::number);
    out.branch(snapshot);
    if (snapshot != null) {
      snapshot.write(out);
    }
  }

  static IndexEntry read(AvroInput in) {
    IndexEntry entry =
        new IndexEntry(
            RecommendationCodec.INSTANCE.decode(in.bytes(), 0, 2),
            in.longList(IndexEntry::readSpan),
            RatioHistory.read(in));
    entry.published = in.readLong();
    entry.firstEvent = in.readLong();
    entry.work = in.readLong();
    entry.peakSize = in.readInt();
    entry.snapshot = in.present() ? SnapshotRef.read(in) : null;
    return entry;
  }

  private static Span readSpan(AvroInput in) {
    long from = in.readLong();
    return new Span(from, from + in.readLong());
  }
}
