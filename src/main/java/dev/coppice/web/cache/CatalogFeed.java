package dev.coppice.web.cache;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.model.Refusal;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a {@link NetworkCatalog} level with the committed outcomes. It reads on the thread that
 * asks, so it costs nothing while nobody does. Thread-safe.
 */
public final class CatalogFeed {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFeed.class);
  private static final Duration POLL = Duration.ofMillis(20);

  private final FairLock turns = new FairLock();
  private final ViewConnection connection;
  private final long budgetBytes;

  /**
   * The next offsets to read. They outlive the consumer, so a pause or an outage repeats no work.
   */
  private final Map<TopicPartition, Long> offsets = new HashMap<>();

  private NetworkCatalog catalog;
  private @Nullable Consumer<byte[], byte[]> consumer;
  private long levelAt = System.nanoTime();

  CatalogFeed(ViewConnection connection, long budgetBytes) {
    this.connection = connection;
    this.budgetBytes = budgetBytes;
    catalog = new NetworkCatalog(budgetBytes);
  }

  /** Asks a catalog that has every outcome committed before this call. */
  public <T> T ask(Deadline deadline, Function<NetworkCatalog, T> question) {
    long askedAt = System.nanoTime();
    return turns.take(
        deadline,
        () -> {
          // Requests that queued up together share one round trip to the broker.
          if (levelAt - askedAt <= 0) {
            catchUp(deadline);
          }
          return question.apply(catalog);
        });
  }

  void disconnect() {
    turns.ifFree(this::closeConsumer);
  }

  private void catchUp(Deadline deadline) {
    long startedAt = System.nanoTime();
    DeploymentTopics logs = connection.logs();
    Map<TopicPartition, Long> ends = committed(logs, OffsetSpec.latest());
    if (offsets.isEmpty()) {
      offsets.putAll(committed(logs, OffsetSpec.earliest()));
    }
    for (long left = left(ends); left > 0; ) {
      read(logs);
      left = left(ends);
      if (left > 0 && deadline.hasPassed()) {
        throw new HttpProblem(
            HttpProblem.Kind.STILL_READING,
            "Reading the outcomes, with " + left + " records to go. Ask again to carry on.");
      }
    }
    levelAt = startedAt;
  }

  private long left(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - offsets.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  private void read(DeploymentTopics logs) {
    try {
      if (consumer == null) {
        consumer = logs.cluster().newConsumer();
        consumer.assign(offsets.keySet());
        offsets.forEach(consumer::seek);
      }
      Consumer<byte[], byte[]> open = consumer;
      open.poll(POLL).forEach(record -> take(logs, record));
      offsets.replaceAll((partition, before) -> open.position(partition));
    } catch (RuntimeException e) {
      closeConsumer();
      if (e instanceof OffsetOutOfRangeException) {
        offsets.clear();
        catalog = new NetworkCatalog(budgetBytes);
      }
      throw e;
    }
  }

  private void take(DeploymentTopics logs, ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      if (record.topic().equals(logs.cluster().topics().rejections())) {
        catalog.rejections().add(logs.serdes().rejections().read(value, record.headers()));
      } else {
        catalog.add(
            NetworkSummary.of(logs.serdes().recommendations().read(value, record.headers())));
      }
    } catch (Refusal foreign) {
      LOG.warn(
          "Offset {} of {}-{} is no outcome, so views leave it out.",
          record.offset(),
          record.topic(),
          record.partition());
    }
    offsets.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }

  private static Map<TopicPartition, Long> committed(DeploymentTopics logs, OffsetSpec which) {
    Cluster cluster = logs.cluster();
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    for (int p = 0; p < logs.layout().partitions(); p++) {
      asked.put(new TopicPartition(cluster.topics().recommendations(), p), which);
      asked.put(new TopicPartition(cluster.topics().rejections(), p), which);
    }
    Map<TopicPartition, Long> found = new HashMap<>();
    cluster
        .await(
            cluster
                .admin()
                .listOffsets(asked, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                .all())
        .forEach((partition, info) -> found.put(partition, info.offset()));
    return found;
  }

  private void closeConsumer() {
    if (consumer != null) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      consumer = null;
    }
  }
}
