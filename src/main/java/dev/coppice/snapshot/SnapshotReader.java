package dev.coppice.snapshot;

import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the snapshots and indexes of one partition. They are derived, so one that is missing, that
 * may not be read or that is damaged is passed over, except by the methods that say otherwise. Not
 * thread-safe.
 */
public final class SnapshotReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotReader.class);

  /** So many useless indexes in a row end a search. */
  private static final int TRIES = 8;

  private final Cluster cluster;
  private final int partition;
  private final Map<String, PartitionReader> readers = new HashMap<>();

  public SnapshotReader(Cluster cluster, int partition) {
    this.cluster = cluster;
    this.partition = partition;
  }

  /** Whether the topic has this partition, and our rights let us see it. */
  public static boolean exists(Cluster cluster, String topic, int partition) {
    try {
      return cluster.partitions(topic).orElse(0) > partition;
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException) {
        return false;
      }
      throw e;
    }
  }

  public @Nullable PartitionIndex latest() {
    return last(index -> true);
  }

  /**
   * The last index that passes a test which earlier ones pass and later ones fail, by bisection.
   */
  public @Nullable PartitionIndex last(Predicate<PartitionIndex> test) {
    return bisect(test, true);
  }

  /** The first index that passes a test which earlier ones fail and later ones pass. */
  public @Nullable PartitionIndex first(Predicate<PartitionIndex> test) {
    return bisect(test.negate(), false);
  }

  /** Null if it is gone or damaged. */
  public @Nullable Snapshot snapshot(SnapshotRef ref) {
    return orNull(() -> checkedSnapshot(ref));
  }

  /** Null if it is gone. Throws {@link Damaged}. */
  public @Nullable Snapshot checkedSnapshot(SnapshotRef ref) {
    byte[] bytes = read(ref.blob());
    Snapshot snapshot = bytes == null ? null : Snapshot.decode(bytes);
    if (snapshot != null && snapshot.network().version() != ref.version()) {
      throw new Damaged("it is of version " + snapshot.network().version());
    }
    return snapshot;
  }

  /** Null if it is gone. Throws {@link Damaged}. */
  public @Nullable PartitionIndex checkedIndex(IndexRef ref) {
    byte[] bytes = read(ref.blob());
    PartitionIndex index = bytes == null ? null : PartitionIndex.decode(bytes);
    if (index != null && index.events() != ref.events()) {
      throw new Damaged("it is not as of the offset that its record gives");
    }
    return index;
  }

  @Override
  public void close() {
    readers.values().forEach(PartitionReader::close);
    readers.clear();
  }

  private @Nullable PartitionIndex bisect(Predicate<PartitionIndex> isEarly, boolean wantsEarly) {
    if (!exists(cluster, cluster.topics().index(), partition)
        || !exists(cluster, cluster.topics().snapshots(), partition)) {
      return null;
    }
    TopicPartition log = new TopicPartition(cluster.topics().index(), partition);
    long low = cluster.start(log);
    long high = cluster.stableEnd(log);
    PartitionIndex best = null;
    // Most questions are about the present, so the last index is tried first.
    for (long probe = high - 1; low < high; probe = (low + high) >>> 1) {
      long at = probe;
      PartitionIndex index = indexAt(at);
      while (index == null && at > low && probe - at < TRIES) {
        index = indexAt(--at);
      }
      // Indexes go from the start, so a run of useless ones counts as early.
      boolean early = index == null || isEarly.test(index);
      best = index != null && early == wantsEarly ? index : best;
      if (early) {
        low = probe + 1;
      } else {
        high = at;
      }
    }
    return best;
  }

  private @Nullable PartitionIndex indexAt(long offset) {
    return orNull(
        () -> {
          byte[] value = valueAt(cluster.topics().index(), offset);
          return value == null ? null : checkedIndex(IndexRef.decode(value));
        });
  }

  private byte @Nullable [] read(BlobRef blob) {
    ByteArrayOutputStream chunks = new ByteArrayOutputStream();
    for (long offset : blob.offsets()) {
      byte[] chunk = valueAt(cluster.topics().snapshots(), offset);
      if (chunk == null) {
        return null;
      }
      chunks.writeBytes(chunk);
    }
    byte[] packed = chunks.toByteArray();
    if (!BlobRef.digest(packed).equals(blob.sha256())) {
      throw new Damaged("its bytes are not those that were written");
    }
    return Compression.inflate(packed, blob.bytes());
  }

  private byte @Nullable [] valueAt(String topic, long offset) {
    try {
      PartitionReader reader =
          readers.computeIfAbsent(
              topic,
              same ->
                  PartitionReader.forSeeking(
                      cluster, new TopicPartition(topic, partition), offset));
      ConsumerRecord<byte[], byte[]> record = reader.recordAt(offset);
      return record == null ? null : record.value();
    } catch (RecordsDeleted gone) {
      close();
      return null;
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException) {
        return null;
      }
      throw e;
    }
  }

  private <T> @Nullable T orNull(Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (Damaged damaged) {
      LOG.warn(
          "A snapshot or an index of partition {} is passed over, as {}. Run 'coppice audit'.",
          partition,
          damaged.getMessage());
      return null;
    }
  }
}
