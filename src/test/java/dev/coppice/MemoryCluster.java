package dev.coppice;

import dev.coppice.config.Settings;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Topics of one partition in memory, with no transactions, for tests that need no broker. */
public final class MemoryCluster extends Cluster {
  /** One record, whose offset is its place in the list. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Entry(long timestamp, byte[] key, byte[] value, Headers headers) {
    public Entry withValue(byte[] other) {
      return new Entry(timestamp, key, other, headers);
    }
  }

  private static final int POLL_RECORDS = 100;

  /** The service's committed offset. */
  public long committed;

  /** How many records consumers have been given. */
  public long recordsRead;

  private final Map<String, List<Entry>> logs = new HashMap<>();
  private final Map<String, Long> starts = new HashMap<>();

  public MemoryCluster(Settings settings) {
    super(settings, false);
  }

  /** A topic's records, to read or to tamper with. */
  public List<Entry> log(String topic) {
    return logs.computeIfAbsent(topic, same -> new ArrayList<>());
  }

  public void deleteBefore(String topic, long offset) {
    starts.put(topic, offset);
  }

  @Override
  public OptionalInt partitions(String topic) {
    return OptionalInt.of(1);
  }

  @Override
  public long groupOffset(String group, TopicPartition partition) {
    return committed;
  }

  @Override
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel level) {
    return partitions.stream()
        .collect(
            Collectors.toMap(
                p -> p,
                p ->
                    spec instanceof OffsetSpec.EarliestSpec
                        ? starts.getOrDefault(p.topic(), 0L)
                        : log(p.topic()).size()));
  }

  @Override
  public Producer<byte[], byte[]> newProducer() {
    return new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer()) {
      @Override
      public synchronized Future<RecordMetadata> send(
          ProducerRecord<byte[], byte[]> record, Callback callback) {
        List<Entry> log = log(record.topic());
        log.add(new Entry(0, record.key(), record.value(), record.headers()));
        return CompletableFuture.completedFuture(
            new RecordMetadata(new TopicPartition(record.topic(), 0), log.size() - 1, 0, 0, 0, 0));
      }
    };
  }

  @Override
  protected Consumer<byte[], byte[]> newConsumer(Map<String, Object> overrides) {
    return new MockConsumer<>("none") {
      @Override
      public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        TopicPartition partition = assignment().iterator().next();
        List<Entry> log = log(partition.topic());
        long from = position(partition);
        if (from < starts.getOrDefault(partition.topic(), 0L)) {
          throw new OffsetOutOfRangeException(Map.of(partition, from));
        }
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int offset = (int) from;
            offset < Math.min(log.size(), from + POLL_RECORDS);
            offset++) {
          Entry e = log.get(offset);
          records.add(
              new ConsumerRecord<>(
                  partition.topic(),
                  0,
                  offset,
                  e.timestamp(),
                  TimestampType.CREATE_TIME,
                  0,
                  e.value() == null ? -1 : e.value().length,
                  e.key(),
                  e.value(),
                  e.headers(),
                  Optional.empty()));
        }
        recordsRead += records.size();
        seek(partition, from + records.size());
        return new ConsumerRecords<>(Map.of(partition, records), Map.of());
      }
    };
  }
}
