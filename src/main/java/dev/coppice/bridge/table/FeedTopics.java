package dev.coppice.bridge.table;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What a table must ask the brokers. Each method may throw an {@link Outage}. */
public interface FeedTopics {
  /** The table's topic. */
  String rows();

  /** The topic in which the connector ends its transactions, or null if they do not count. */
  @Nullable String transactions();

  /** Whether the table's topic has one partition, so that records without keys have an order. */
  boolean isOrdered();

  /** The end offsets of both topics, as far as they exist. */
  Map<TopicPartition, Long> ends();

  /** False if the range holds nothing but markers and gaps. */
  boolean hasRecord(TopicPartition partition, long from, long before);

  /** How far the table's topic had been read when this process started. */
  Map<TopicPartition, Long> offsetsAtStart();
}
