package dev.coppice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.config.Settings;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Predicate;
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

/**
 * Topics in memory, for tests that need no broker. One transaction may be open at a time. It leaves
 * markers and aborted records in the logs, and holds up readers as a real one does.
 */
public final class MemoryCluster extends Cluster {
  /** One record, whose offset is its place in the list. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Entry(long timestamp, byte[] key, byte[] value, Headers headers) {
    /** A marker or an aborted record, which has an offset and is never read. */
    public static final Entry HIDDEN = new Entry(-1, null, null, null);

    public boolean isHidden() {
      return headers == null;
    }

    public Entry withValue(byte[] other) {
      return new Entry(timestamp, key, other, headers);
    }
  }

  private static final int POLL_RECORDS = 100;

  /** The service's committed offset in each partition. */
  public final long[] committed;

  /** How many records consumers have been given. */
  public long recordsRead;

  public boolean hasMembers;

  /** Run when a reader waits for the open transaction, which it must end. */
  public Runnable onWait = () -> {};

  /** Run before each fetch, so that a test can act in the middle of a reading. */
  public Runnable onFetch = () -> {};

  private final Map<TopicPartition, List<Entry>> logs = new HashMap<>();
  private final Map<TopicPartition, Long> starts = new HashMap<>();
  private final Map<TopicPartition, Integer> openFrom = new HashMap<>();
  private final Map<TopicPartition, Integer> arrived = new HashMap<>();

  public MemoryCluster(Settings settings, int partitions) {
    super(settings, false);
    committed = new long[partitions];
  }

  /** A topic's first partition, to read or to tamper with. */
  public List<Entry> log(String topic) {
    return log(topic, 0);
  }

  public List<Entry> log(String topic, int partition) {
    return logs.computeIfAbsent(new TopicPartition(topic, partition), same -> new ArrayList<>());
  }

  public void deleteBefore(String topic, int partition, long offset) {
    TopicPartition log = new TopicPartition(topic, partition);
    assertThat(offset).isLessThanOrEqualTo(log(topic, partition).size());
    starts.merge(log, offset, Math::max);
  }

  /** Returns the record's offset. */
  public int append(String topic, int partition, Entry entry, boolean inTransaction) {
    List<Entry> log = log(topic, partition);
    if (inTransaction) {
      openFrom.putIfAbsent(new TopicPartition(topic, partition), log.size());
    }
    log.add(entry);
    return log.size() - 1;
  }

  /** Until the transaction ends, only some of its records have reached the broker. */
  public void delayOpenRecords(SplittableRandom random) {
    openFrom.keySet().stream()
        .sorted(Comparator.comparing(TopicPartition::toString))
        .forEach(
            log -> arrived.put(log, random.nextInt(openFrom.get(log), logs.get(log).size()) + 1));
  }

  /** Its sender has waited for the broker's receipt of this record. */
  void acknowledge(String topic, int partition, int offset) {
    arrived.computeIfPresent(
        new TopicPartition(topic, partition), (log, end) -> Math.max(end, offset + 1));
  }

  /** {@code aborted} names the records to hide, among those since the transaction began. */
  public void endTransaction(Predicate<Entry> aborted) {
    openFrom.forEach(
        (name, from) -> {
          List<Entry> log = logs.get(name);
          log.subList(from, log.size())
              .replaceAll(entry -> aborted.test(entry) ? Entry.HIDDEN : entry);
          log.add(Entry.HIDDEN);
        });
    openFrom.clear();
    arrived.clear();
  }

  /** Returns a way to put every log back as it is now. */
  public Runnable backUp() {
    Map<TopicPartition, List<Entry>> copies = new HashMap<>();
    logs.forEach((name, log) -> copies.put(name, List.copyOf(log)));
    return () ->
        logs.forEach(
            (name, log) -> {
              log.clear();
              log.addAll(copies.getOrDefault(name, List.of()));
            });
  }

  @Override
  public OptionalInt partitions(String topic) {
    return OptionalInt.of(committed.length);
  }

  @Override
  public long groupOffset(String group, TopicPartition partition) {
    return committed[partition.partition()];
  }

  @Override
  public boolean hasMembers(String group) {
    return hasMembers;
  }

  @Override
  public Map<String, String> topicConfig(String topic) {
    return Map.of();
  }

  @Override
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel level) {
    Map<TopicPartition, Long> found = new HashMap<>();
    for (TopicPartition p : partitions) {
      int size = log(p.topic(), p.partition()).size();
      found.put(
          p,
          spec instanceof OffsetSpec.EarliestSpec
              ? starts.getOrDefault(p, 0L)
              : (level == IsolationLevel.READ_COMMITTED ? openFrom : arrived)
                  .getOrDefault(p, size));
    }
    return found;
  }

  @Override
  public Producer<byte[], byte[]> newProducer() {
    return new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer()) {
      @Override
      public synchronized Future<RecordMetadata> send(
          ProducerRecord<byte[], byte[]> record, Callback callback) {
        int offset =
            append(
                record.topic(),
                record.partition(),
                new Entry(
                    System.currentTimeMillis(), record.key(), record.value(), record.headers()),
                false);
        return CompletableFuture.completedFuture(
            new RecordMetadata(
                new TopicPartition(record.topic(), record.partition()), offset, 0, 0, 0, 0));
      }
    };
  }

  @Override
  protected Consumer<byte[], byte[]> newConsumer(Map<String, Object> overrides) {
    boolean seesOpen = "read_uncommitted".equals(overrides.get("isolation.level"));
    return new MockConsumer<>("none") {
      @Override
      public synchronized ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        onFetch.run();
        TopicPartition partition = assignment().iterator().next();
        List<Entry> log = log(partition.topic(), partition.partition());
        long from = position(partition);
        if (from < starts.getOrDefault(partition, 0L)) {
          throw new OffsetOutOfRangeException(Map.of(partition, from));
        }
        if (!seesOpen && openFrom.containsKey(partition) && from >= openFrom.get(partition)) {
          onWait.run();
        }
        long to =
            Math.min(
                seesOpen ? log.size() : openFrom.getOrDefault(partition, log.size()),
                from + POLL_RECORDS);
        assertThat(to > from || timeout.isZero())
            .as("a reader that would not wait for ever")
            .isTrue();
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int offset = (int) from; offset < to; offset++) {
          Entry e = log.get(offset);
          if (!e.isHidden()) {
            records.add(
                new ConsumerRecord<>(
                    partition.topic(),
                    partition.partition(),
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
        }
        recordsRead += records.size();
        seek(partition, to);
        return new ConsumerRecords<>(Map.of(partition, records), Map.of());
      }
    };
  }
}
