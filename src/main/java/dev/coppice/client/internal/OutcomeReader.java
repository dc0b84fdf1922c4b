package dev.coppice.client.internal;

import dev.coppice.network.Internal;
import dev.coppice.network.Outcome;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.kafka.Cluster;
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
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows committed outcomes on any set of partitions, with parts joined. Not thread-safe. */
@Internal
public final class OutcomeReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutcomeReader.class);

  private final Cluster cluster;
  private final Serdes serdes;
  private final Consumer<byte[], byte[]> consumer;
  private final Deque<ConsumerRecord<byte[], byte[]>> fetched = new ArrayDeque<>();
  private final Map<Integer, RecommendationParts> joiners = new HashMap<>();

  public OutcomeReader(Cluster cluster, Serdes serdes) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.consumer = cluster.newConsumer();
  }

  /** Reads these partitions of the recommendations and rejections topics, from these offsets. */
  public void seek(Map<TopicPartition, Long> offsets) {
    fetched.clear();
    joiners.clear();
    consumer.assign(offsets.keySet());
    offsets.forEach(consumer::seek);
  }

  /** Shows outcomes to {@code wanted} until it takes one. Returns null if that is not in time. */
  public @Nullable Outcome next(Duration timeout, Predicate<Outcome> wanted) {
    long start = System.nanoTime();
    Duration left = timeout;
    do {
      if (fetched.isEmpty()) {
        consumer.poll(left).forEach(fetched::add);
      }
      while (!fetched.isEmpty()) {
        // Taken only once it is decoded, so that a registry outage loses nothing.
        Outcome outcome = decode(fetched.getFirst());
        fetched.removeFirst();
        if (outcome != null && wanted.test(outcome)) {
          return outcome;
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

  private @Nullable Outcome decode(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value() == null ? new byte[0] : record.value();
    try {
      return record.topic().equals(cluster.topics().rejections())
          ? serdes.rejections().read(value, record.headers())
          : joiners
              .computeIfAbsent(record.partition(), p -> new RecommendationParts())
              .add(serdes.recommendations().read(value, record.headers()));
    } catch (Refusal refusal) {
      LOG.warn(
          "Skipping offset {} of {}-{}, which is no outcome. {}",
          record.offset(),
          record.topic(),
          record.partition(),
          refusal.getMessage());
      return null;
    }
  }
}
