package dev.coppice.history.snapshots;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.Recommendation;
import dev.coppice.snapshot.BlobRef;
import dev.coppice.snapshot.IndexEntry;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.RecommendationScan;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotRef;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.snapshot.Span;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index and the snapshots of one partition up with its committed recommendations.
 *
 * <p>It writes an index once it has read a few times the bytes that an index takes. With it goes a
 * snapshot of each network that now costs as much to replay as to load. So a question reads a
 * bounded multiple of its network's size, and what is stored stays within a constant factor of the
 * history. It goes on from the last index, so it needs no state of its own. Not thread-safe.
 */
public final class PartitionIndexer implements AutoCloseable {
  /** While records keep coming, no index is written for less reading than this. */
  private static final long LEAST_WORK = 256 << 10;

  private static final int STEP_RECORDS = 20_000;
  private static final Duration RETRY = Duration.ofMinutes(1);

  private final DeploymentTopics logs;
  private final int partition;
  private final SnapshotWriter writer;
  private final SnapshotTaker taker;
  private final LiveState live;
  private final Runnable pace;
  private final RecommendationScan scan;
  private final EventSizes sizes;

  /** Copies from the service, each waiting for its version to be read. */
  private final Map<String, LiveState.Tree> copies = new HashMap<>();

  private final Map<String, Long> retryAt = new HashMap<>();
  private PartitionIndex index;
  private @Nullable BlobRef written;
  private long writtenAt = System.currentTimeMillis();
  private long writtenRecommendations;
  private long work;
  private boolean changed;
  private boolean atEnd;

  /**
   * Goes on from the partition's last index, or from its first recommendation.
   *
   * @param pace run between small steps, and may sleep
   * @param heapBytes for the networks that it holds at once
   */
  public PartitionIndexer(
      DeploymentTopics logs,
      int partition,
      SnapshotWriter writer,
      LiveState live,
      Runnable pace,
      long heapBytes) {
    this.logs = logs;
    this.partition = partition;
    this.writer = writer;
    this.live = live;
    this.pace = pace;
    taker = new SnapshotTaker(logs, partition, writer, pace, heapBytes);
    TopicPartition log = new TopicPartition(logs.topics().recommendations(), partition);
    long start = logs.cluster().start(log);
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), partition)) {
      PartitionIndex last = snapshots.latest();
      index =
          last == null || last.recommendations() > logs.cluster().end(log)
              ? new PartitionIndex(start)
              : last;
    }
    writtenRecommendations = index.recommendations();
    sizes = new EventSizes(logs.cluster(), partition, index.events());
    try {
      scan = new RecommendationScan(logs.cluster(), logs.serdes(), partition);
    } catch (RuntimeException e) {
      sizes.close();
      throw e;
    }
    readFrom(start);
  }

  public PartitionIndex index() {
    return index;
  }

  /** Reads on for a while, and writes what falls due. Returns false once it has reached the end. */
  public boolean step() {
    scan.catchUp();
    atEnd = false;
    for (int i = 0; i < STEP_RECORDS; i++) {
      RecommendationScan.Found found = next();
      if (found == null) {
        index.passTo(scan.knownEnd(), 0);
        atEnd = true;
        return false;
      }
      take(found);
      if (work >= Math.max(LEAST_WORK, 2L * indexBytes())) {
        writeIndex(IndexEntry::isDue);
      }
    }
    return true;
  }

  /** Reads all that is committed or being committed now. */
  public void readToTheEnd() {
    scan.settle();
    long end = scan.knownEnd();
    boolean more = true;
    while (more) {
      more = step() && index.recommendations() < end;
    }
  }

  /**
   * Call now and then. It writes what a trickle of events has made due, and replaces what retention
   * has taken or will take.
   *
   * @param refreshBefore what was written before this time is written again
   */
  public void tidy(long refreshBefore) {
    LogStarts starts = LogStarts.of(logs.cluster(), partition);
    TopicPartition log = new TopicPartition(logs.topics().index(), partition);
    Predicate<IndexEntry> atRisk =
        entry ->
            !entry.isRestorable(starts)
                || entry.snapshot() == null
                || entry.snapshot().writtenAt() < refreshBefore;
    boolean lost =
        logs.cluster().start(log) == logs.cluster().end(log)
            || (written != null && written.firstOffset() < starts.snapshots())
            || writtenRecommendations < starts.recommendations();
    if (atEnd && index.events() < starts.events()) {
      changed = true;
      index.passTo(0, starts.events());
    }
    boolean worthIt = work > 0 && (work >= indexBytes() || writtenAt < refreshBefore);
    if (!index.entries().isEmpty()
        && (changed
            || lost
            || worthIt
            || index.entries().stream().anyMatch(atRisk.and(this::mayTry)))) {
      changed |= lost || worthIt;
      writeIndex(atRisk.or(IndexEntry::isDue));
    }
  }

  /**
   * Snapshots every network at its latest version, so that nothing before is needed. Returns the
   * networks that it could not.
   *
   * @param settledEvents an offset that the service had passed before the last step began
   */
  public List<String> snapshotAll(long settledEvents) {
    index.passTo(0, settledEvents);
    changed = true;
    long now = System.currentTimeMillis();
    retryAt.clear();
    writeIndex(entry -> true);
    return index.entries().stream()
        .filter(entry -> entry.snapshot() == null || entry.snapshot().writtenAt() < now)
        .map(entry -> entry.latest().networkId())
        .toList();
  }

  @Override
  public void close() {
    scan.close();
    sizes.close();
  }

  private void readFrom(long start) {
    if (index.recommendations() < start) {
      index = index.skippingTo(start);
    }
    scan.read(List.of(Span.tail(index.recommendations())), id -> true);
  }

  private RecommendationScan.@Nullable Found next() {
    try {
      return scan.take(Long.MAX_VALUE, pace);
    } catch (RecordsDeleted gone) {
      readFrom(logs.cluster().start(gone.partition()));
      return scan.take(Long.MAX_VALUE, pace);
    }
  }

  private void take(RecommendationScan.Found found) {
    Recommendation r = found.recommendation();
    EventSizes.Size size = sizes.of(found);
    IndexEntry entry = index.add(found, size.bytes(), size.offset());
    work += found.bytes() + size.bytes();
    if (!copies.isEmpty()) {
      useCopy(entry, r);
    }
  }

  private void writeIndex(Predicate<IndexEntry> wanted) {
    List<IndexEntry> due = index.entries().stream().filter(wanted.and(this::mayTry)).toList();
    List<@Nullable SnapshotRef> before =
        due.stream().<@Nullable SnapshotRef>map(IndexEntry::snapshot).toList();
    for (IndexEntry failed : taker.take(due)) {
      String id = failed.latest().networkId();
      retryAt.put(id, System.currentTimeMillis() + RETRY.toMillis());
      LiveState.Tree copy = live.read(id);
      if (copy != null) {
        copies.put(id, copy);
        useCopy(failed, published(failed));
      }
    }
    if (changed
        || work > 0
        || !before.equals(due.stream().<@Nullable SnapshotRef>map(IndexEntry::snapshot).toList())) {
      written = writer.write(partition, index);
      writtenAt = System.currentTimeMillis();
      writtenRecommendations = index.recommendations();
      work = 0;
      changed = false;
    }
  }

  /**
   * Writes the service's copy, once the recommendation of its version shows that it was committed.
   */
  private void useCopy(IndexEntry entry, Recommendation latest) {
    LiveState.Tree copy = copies.get(latest.networkId());
    if (copy != null && copy.head().version() <= latest.version()) {
      copies.remove(latest.networkId());
      retryAt.remove(latest.networkId());
      if (copy.head().historyHash().equals(latest.historyHash())) {
        taker.write(entry, latest, copy.encoded()).run();
        changed = true;
      }
    }
  }

  /** The latest recommendation, with its id lists unless it has been deleted. */
  private Recommendation published(IndexEntry entry) {
    try (RecommendationScan one =
        new RecommendationScan(logs.cluster(), logs.serdes(), partition)) {
      one.read(List.of(new Span(entry.published(), entry.published() + 1)), id -> true);
      RecommendationScan.Found found = one.take(Long.MAX_VALUE, pace);
      return found == null ? entry.latest() : found.recommendation();
    } catch (RecordsDeleted gone) {
      return entry.latest();
    }
  }

  private boolean mayTry(IndexEntry entry) {
    return taker.fits(entry)
        && retryAt.getOrDefault(entry.latest().networkId(), 0L) <= System.currentTimeMillis();
  }

  private int indexBytes() {
    return written == null ? 0 : written.bytes();
  }
}
