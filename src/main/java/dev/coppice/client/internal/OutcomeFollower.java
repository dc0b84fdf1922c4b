package dev.coppice.client.internal;

import dev.coppice.network.Internal;
import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeDecoder;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Waits for outcomes as they are committed, on any set of partitions. Not thread-safe. */
@Internal
public final class OutcomeFollower implements AutoCloseable {
  private final Cluster cluster;
  private final Serdes serdes;
  private final Consumer<byte[], byte[]> consumer;
  private final Deque<ConsumerRecord<byte[], byte[]>> fetched = new ArrayDeque<>();
  private final Map<TopicPartition, OutcomeDecoder> decoders = new HashMap<>();

  public OutcomeFollower(Cluster cluster, Serdes serdes) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.consumer = cluster.newConsumer();
  }

  /** Reads these partitions of the recommendations and rejections topics, from these offsets. */
  public void seek(Map<TopicPartition, Long> offsets) {
    fetched.clear();
    decoders.clear();
    consumer.assign(offsets.keySet());
    offsets.forEach(consumer::seek);
  }

  /**
   * Shows outcomes to {@code wanted} until it takes one. Returns null if that is not in time.
   *
   * @throws RecordsDeleted if the next records were deleted before it read them
   */
  public @Nullable Outcome next(Duration timeout, Predicate<Outcome> wanted) {
    long start = System.nanoTime();
    Duration left = timeout;
    do {
      if (fetched.isEmpty()) {
        fetch(left);
      }
      while (!fetched.isEmpty()) {
        // Taken only once it is decoded, so that a registry outage loses nothing.
        ConsumerRecord<byte[], byte[]> record = fetched.getFirst();
        Published found =
            decoders
                .computeIfAbsent(
                    new TopicPartition(record.topic(), record.partition()),
                    log ->
                        new OutcomeDecoder(
                            serdes, cluster.topics(), true, OutcomeDecoder.JunkHandler.LOGGED))
                .add(record);
        fetched.removeFirst();
        if (found != null && wanted.test(found.outcome())) {
          return found.outcome();
        }
      }
      left = timeout.minusNanos(System.nanoTime() - start);
    } while (!left.isNegative());
    return null;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void fetch(Duration timeout) {
    try {
      consumer.poll(timeout).forEach(fetched::add);
    } catch (OffsetOutOfRangeException e) {
      Map.Entry<TopicPartition, Long> gone =
          e.offsetOutOfRangePartitions().entrySet().iterator().next();
      throw cluster.start(gone.getKey()) > gone.getValue()
          ? new RecordsDeleted(gone.getKey(), gone.getValue())
          : e;
    }
  }
}
