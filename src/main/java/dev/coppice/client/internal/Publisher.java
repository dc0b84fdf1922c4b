package dev.coppice.client.internal;

import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Sends an event and finds its outcome, by the offsets of its records. Thread-safe: each call reads
 * with a consumer of its own, so none waits for another's outcome.
 */
@Internal
public final class Publisher implements AutoCloseable {
  /**
   * An event that the broker has stored.
   *
   * @param offset of its last record in the events topic
   * @param outcome null if none came in time, or it could not be read
   * @param readFailure why it could not be read
   */
  public record Receipt(
      int partition,
      long offset,
      @Nullable Outcome outcome,
      @Nullable RuntimeException readFailure) {}

  /** Up to this many calls at once find a consumer that is already connected. */
  public static final int MOST_IDLE_READERS = 16;

  private final Cluster cluster;
  private final Serdes serdes;
  private final EventSender sender;
  private final Deque<OutcomeFollower> idle = new ConcurrentLinkedDeque<>();

  /** Calls share it, and {@link #close} takes it whole. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  public Publisher(Cluster cluster, Serdes serdes, EventSender sender) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.sender = sender;
  }

  /**
   * Once the event is stored this returns, whatever becomes of the wait: a caller must not take a
   * failure to read the outcome for a failure to send.
   *
   * @param headers for the event's records
   * @param progress told how many changes each queued part holds
   */
  public Receipt publish(
      NetworkEvent event, Map<String, String> headers, Duration timeout, IntConsumer progress) {
    Lock shared = inUse.readLock();
    shared.lock();
    try {
      OutcomeFollower spare = idle.poll();
      OutcomeFollower reader = spare != null ? spare : new OutcomeFollower(cluster, serdes);
      try {
        return publish(reader, event, headers, timeout, progress);
      } finally {
        if (idle.size() < MOST_IDLE_READERS) {
          idle.push(reader);
        } else {
          reader.close();
        }
      }
    } finally {
      shared.unlock();
    }
  }

  private Receipt publish(
      OutcomeFollower reader,
      NetworkEvent event,
      Map<String, String> headers,
      Duration timeout,
      IntConsumer progress) {
    int home = sender.home(event.networkId());
    TopicPartition accepted = new TopicPartition(cluster.topics().recommendations(), home);
    TopicPartition rejected = new TopicPartition(cluster.topics().rejections(), home);
    reader.seek(
        Map.of(accepted, cluster.stableEnd(accepted), rejected, cluster.stableEnd(rejected)));
    List<Future<RecordMetadata>> records;
    try (EventSender.Batch batch = sender.newBatch()) {
      records = batch.send(event, headers, progress);
    }
    NavigableSet<Long> offsets = new TreeSet<>();
    records.forEach(record -> offsets.add(cluster.await(record).offset()));
    try {
      return new Receipt(
          home,
          offsets.last(),
          reader.next(timeout, outcome -> offsets.contains(outcome.sourceOffset())),
          null);
    } catch (InterruptException e) {
      throw e;
    } catch (Outage | KafkaException e) {
      return new Receipt(home, offsets.last(), null, e);
    }
  }

  /** Waits for the calls that are under way. */
  @Override
  public void close() {
    Lock whole = inUse.writeLock();
    whole.lock();
    try {
      idle.forEach(OutcomeFollower::close);
      idle.clear();
    } finally {
      whole.unlock();
    }
  }
}
