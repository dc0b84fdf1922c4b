package dev.coppice.wire.kafka;

import dev.coppice.wire.Outage;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed records of one partition in order, and can tell "none yet" from "none". It
 * reads up to a known end, which moves only on request. Not thread-safe.
 */
public final class PartitionReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  /** Longer than the service's transaction time-out and the broker's check for it. */
  private static final Duration OPEN_TRANSACTION = Duration.ofSeconds(90);

  private final Cluster cluster;
  private TopicPartition partition;
  private final Consumer<byte[], byte[]> consumer;
  private Iterator<ConsumerRecord<byte[], byte[]>> batch = Collections.emptyIterator();
  private @Nullable ConsumerRecord<byte[], byte[]> next;
  private long position;
  private long end;

  /** Reading on is cheaper than a new fetch for a step of up to this many offsets. */
  private long nearOffsets = 1000;

  /** No record before this offset is still to be taken. */
  private long sought;

  /** Starts at {@code from}, with the partition's present end as the known one. */
  public PartitionReader(Cluster cluster, TopicPartition partition, long from) {
    this(cluster, partition, from, cluster.stableEnd(partition), Map.of());
  }

  private PartitionReader(
      Cluster cluster,
      TopicPartition partition,
      long from,
      long end,
      Map<String, Object> overrides) {
    this.cluster = cluster;
    this.partition = partition;
    this.position = from;
    this.sought = from;
    this.end = end;
    Map<String, Object> config = new HashMap<>(overrides);
    // A fetch that waits at the end of the log would hold up the next seek, and a reader knows its
    // end.
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "5");
    this.consumer = cluster.newConsumer(config);
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
  }

  /** A reader of a few records that also sees those of open and aborted transactions. */
  public static PartitionReader uncommitted(
      Cluster cluster, TopicPartition partition, long from, long end) {
    return new PartitionReader(
        cluster,
        partition,
        from,
        end,
        Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            "read_uncommitted",
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            "4096"));
  }

  /** A reader for {@link #recordAt}, which fetches little beyond what it is asked for. */
  public static PartitionReader forSeeking(Cluster cluster, TopicPartition partition, long from) {
    PartitionReader reader =
        new PartitionReader(
            cluster,
            partition,
            from,
            cluster.stableEnd(partition),
            Map.of(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, "65536"));
    reader.nearOffsets = 4;
    return reader;
  }

  /** Turns to another partition or another stretch of this one, with the same consumer. */
  public void moveTo(TopicPartition other, long from, long knownEnd) {
    if (!other.equals(partition)) {
      partition = other;
      consumer.assign(List.of(other));
      position = Long.MAX_VALUE;
      sought = Long.MAX_VALUE;
    }
    seek(from);
    end = knownEnd;
  }

  /** Takes the committed record at an offset, or returns null if there is none. */
  public @Nullable ConsumerRecord<byte[], byte[]> recordAt(long offset) {
    if (offset >= end) {
      settle();
    }
    if (offset < 0 || offset >= end) {
      return null;
    }
    seek(offset);
    return peek() != null && offset() == offset ? take() : null;
  }

  /** Goes on from another offset. A short step forward uses what has been fetched. */
  public void seek(long offset) {
    ConsumerRecord<byte[], byte[]> first = next;
    if (offset >= sought && offset <= position) {
      while (first != null ? first.offset() < offset : batch.hasNext()) {
        first = batch.hasNext() ? batch.next() : null;
      }
      next = first;
    } else if (offset > position && offset - position <= nearOffsets) {
      batch = Collections.emptyIterator();
      next = null;
    } else {
      batch = Collections.emptyIterator();
      next = null;
      position = offset;
      consumer.seek(partition, offset);
    }
    sought = offset;
  }

  /** The offset from which the next record will be taken. */
  public long offset() {
    return peek() == null ? Math.max(sought, end) : Objects.requireNonNull(next).offset();
  }

  /** The offset after the last record taken, or the one last sought. It asks no broker. */
  public long sought() {
    return sought;
  }

  public long knownEnd() {
    return end;
  }

  /** The next record before the known end, without taking it. */
  public @Nullable ConsumerRecord<byte[], byte[]> peek() {
    if (next == null) {
      do {
        next = fetch();
      } while (next != null && next.offset() < sought);
    }
    return next != null && next.offset() < end ? next : null;
  }

  /** Takes the next record before the known end. */
  public @Nullable ConsumerRecord<byte[], byte[]> take() {
    ConsumerRecord<byte[], byte[]> record = peek();
    if (record != null) {
      next = null;
      sought = record.offset() + 1;
    }
    return record;
  }

  /** Moves the known end to what is committed now. */
  public void catchUp() {
    end = Math.max(end, cluster.stableEnd(partition));
  }

  /**
   * Moves the known end past the transactions that are open now, so reading waits for them. A
   * commit reaches its partitions one by one, so do this before calling a record missing.
   */
  public void settle() {
    end = Math.max(end, cluster.end(partition));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private @Nullable ConsumerRecord<byte[], byte[]> fetch() {
    long since = batch.hasNext() ? 0 : System.nanoTime();
    while (!batch.hasNext() && position < end) {
      long before = position;
      try {
        batch = consumer.poll(POLL).iterator();
        position = consumer.position(partition);
      } catch (InterruptException e) {
        throw e;
      } catch (OffsetOutOfRangeException e) {
        if (position >= sought) {
          throw new RecordsDeleted(partition, position);
        }
        // Only records that a short step would have read over are gone.
        position = sought;
        consumer.seek(partition, sought);
      } catch (KafkaException e) {
        throw cluster.outage(e);
      }
      if (position > before) {
        since = System.nanoTime();
      } else if (System.nanoTime() - since > OPEN_TRANSACTION.toNanos()) {
        throw new Outage(
            "Reading "
                + partition
                + " is stuck at offset "
                + position
                + ". Check the broker, and any producer that has left a transaction open.");
      }
    }
    return batch.hasNext() ? batch.next() : null;
  }
}
