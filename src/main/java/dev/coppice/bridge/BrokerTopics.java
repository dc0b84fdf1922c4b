package dev.coppice.bridge;

import dev.coppice.bridge.feed.DebeziumReader;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.table.FeedTopics;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * A table's topic and the connector's topic of transactions, as the brokers have them. Thread-safe.
 */
record BrokerTopics(
    Cluster cluster,
    String rows,
    @Nullable String transactions,
    boolean isOrdered,
    Map<TopicPartition, Long> offsetsAtStart)
    implements FeedTopics {

  /**
   * Debezium's name for the topic of transactions beside {@code prefix.schema.table}, if it has
   * that form.
   */
  static @Nullable String usualTransactions(String rows) {
    int dot = rows.lastIndexOf('.', rows.lastIndexOf('.') - 1);
    return dot <= 0 ? null : rows.substring(0, dot) + ".transaction";
  }

  @Override
  public Map<TopicPartition, Long> ends() {
    List<TopicPartition> partitions = new ArrayList<>(partitions(rows));
    partitions.addAll(transactionPartitions());
    return cluster.offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
  }

  @Override
  public boolean hasRecord(TopicPartition partition, long from, long before) {
    return cluster.stableEnd(partition) < before || cluster.hasRecord(partition, from, before);
  }

  boolean has(String topic) {
    return topic.equals(rows) || topic.equals(transactions);
  }

  /** None if the topic does not exist, or may not be seen. */
  List<TopicPartition> transactionPartitions() {
    try {
      return transactions == null ? List.of() : partitions(transactions);
    } catch (Outage outage) {
      if (outage.getCause() instanceof AuthorizationException) {
        return List.of();
      }
      throw outage;
    }
  }

  /** The columns of the earliest row among the partitions' first records. */
  List<String> earliestColumns(DebeziumReader reader) {
    List<RowChange> firsts = new ArrayList<>();
    for (TopicPartition partition : partitions(rows)) {
      try (PartitionReader records =
          new PartitionReader(cluster, partition, cluster.start(partition))) {
        ConsumerRecord<byte[], byte[]> first = records.peek();
        if (first != null) {
          firsts.add(reader.read(first.key(), first.value(), first.headers(), first.timestamp()));
        }
      }
    }
    return firsts.stream()
        .sorted(Comparator.comparingLong(change -> change.origin().captured()))
        .flatMap(change -> Stream.ofNullable(change.after()))
        .findFirst()
        .map(RowImage::columns)
        .orElse(List.of());
  }

  private List<TopicPartition> partitions(String topic) {
    return IntStream.range(0, cluster.partitions(topic).orElse(0))
        .mapToObj(p -> new TopicPartition(topic, p))
        .toList();
  }
}
