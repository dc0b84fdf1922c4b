package dev.coppice.streams.snapshots;

import dev.coppice.snapshot.BlobRef;
import dev.coppice.snapshot.IndexChain;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.RecoveredIndex;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.kafka.Cluster;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Stores one task's index again and again, without waiting for the broker. A large index is stored
 * as its changes, until those add up to a whole one. So the bytes stored follow the work done, for
 * any number of networks. Not thread-safe.
 */
final class IndexLog {
  /** An index up to this size is always stored whole. */
  private static final long SMALL_BYTES = 64 << 10;

  /** What a network costs in a record of changes, at a guess. */
  private static final long ENTRY_BYTES = 300;

  /** The last whole index: where its record and its bytes lie, and when it was written. */
  private record Base(LongSupplier offset, BlobRef blob, long time) {}

  private final Cluster cluster;
  private final SnapshotWriter writer;
  private final PartitionIndex index;
  private @Nullable Base base;
  private boolean wantsWhole = true;
  private int changes;
  private long changeBytes;
  private boolean unstored;

  /** The batch that waits for its receipts, and then the whole index that waits for its own. */
  private @Nullable IndexBatch closed;

  private SnapshotWriter.@Nullable Pending whole;
  private long closedAtEvent;
  private long closedAtRecommendation;

  IndexLog(Cluster cluster, SnapshotWriter writer, RecoveredIndex recovered) {
    this.cluster = cluster;
    this.writer = writer;
    index = recovered.index();
    IndexChain stored = recovered.stored();
    if (stored != null) {
      long offset = stored.base();
      base = new Base(() -> offset, stored.blob(), stored.baseTime());
    }
    unstored = recovered.skipped() != null || recovered.hasGrown();
  }

  /** It lacks the closed batch until {@link #advance} has returned true. */
  PartitionIndex index() {
    return index;
  }

  /** Whether storing a batch would take no more bytes than its own events and recommendations. */
  boolean isWorthStoring(IndexBatch batch) {
    long cost = wholeBytes() > SMALL_BYTES ? ENTRY_BYTES * batch.networks().size() : wholeBytes();
    return unstored || (batch.work() > 0 && batch.work() >= cost);
  }

  /** Whether retention has taken the stored index, or soon will. If so the next is stored whole. */
  boolean needsRenewal(SnapshotWatch.News news) {
    boolean lost =
        base == null
            ? !index.entries().isEmpty()
            : base.offset().getAsLong() < news.starts().index()
                || base.blob().firstOffset() < news.starts().snapshots()
                || base.time() < news.refreshBefore();
    wantsWhole |= lost;
    return lost;
  }

  void storeWholeNext() {
    wantsWhole = true;
  }

  /**
   * Starts to store the index with this batch in it. The one before must be stored.
   *
   * @param events the offset of the first event that comes after the batch
   * @param recommendations no recommendation outside the batch and the index lies before this
   */
  void store(IndexBatch batch, long events, long recommendations) {
    closed = batch;
    closedAtEvent = events;
    closedAtRecommendation = recommendations;
    unstored = false;
  }

  /** Does what the broker's receipts allow, or waits for them. Returns whether all is stored. */
  boolean advance(boolean wait) {
    IndexBatch batch = closed;
    if (batch != null && (wait || batch.isAcknowledged())) {
      closed = null;
      batch.enter(index);
      index.passTo(closedAtRecommendation, closedAtEvent);
      if (!storeChanges()) {
        whole = writer.write(index);
      }
    }
    SnapshotWriter.Pending pending = whole;
    if (pending != null && (wait || pending.isDone())) {
      whole = null;
      BlobRef blob = pending.await();
      Future<RecordMetadata> record = writer.write(new IndexRecord.Whole(index.events(), blob));
      base = new Base(() -> cluster.await(record).offset(), blob, System.currentTimeMillis());
      wantsWhole = false;
      changes = 0;
      changeBytes = 0;
    }
    return closed == null && whole == null;
  }

  private boolean storeChanges() {
    if (wantsWhole || base == null || wholeBytes() <= Math.max(SMALL_BYTES, changeBytes)) {
      return false;
    }
    OptionalInt bytes = writer.writeChanges(index, base.offset().getAsLong(), ++changes);
    changeBytes += bytes.orElse(0);
    return bytes.isPresent();
  }

  private long wholeBytes() {
    return base == null ? 0 : base.blob().bytes();
  }
}
