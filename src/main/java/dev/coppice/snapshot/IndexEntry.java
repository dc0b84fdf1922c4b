package dev.coppice.snapshot;

import dev.coppice.network.Recommendation;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.RecommendationCodec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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

  /** The most nodes that the network has had. */
  public int peakSize() {
    return peakSize;
  }

  /** Whether replaying since the snapshot now costs as much as a snapshot does, in bytes read. */
  public boolean isDue() {
    return !spans.isEmpty() && work >= (snapshot == null ? 0 : snapshot.blob().bytes());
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
  void add(RecommendationScan.Found found, long eventBytes, long eventOffset) {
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

  /** Whether versions that the index never saw may have followed its latest. */
  public boolean isUncertain() {
    return !spans.isEmpty() && spans.get(spans.size() - 1).from() > published;
  }

  /** These recommendations were deleted unread, so the snapshot may no longer be the last word. */
  void missed(Span deleted) {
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
  }

  void write(AvroOutput out) {
    out.bytes(RecommendationCodec.INSTANCE.encode(latest, 2));
    out.list(
        spans, span -> LongStream.of(span.from(), span.to() - span.from()).forEach(out::number));
    ratios.write(out);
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
