package dev.coppice.streams.metrics;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the time of the first record from an offset on, be its transaction committed or open. */
final class FirstRecords {
  private record Seen(long from, long timestamp) {}

  private final Cluster cluster;

  private final Map<TopicPartition, Seen> seen = new HashMap<>();

  FirstRecords(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Empty if the offsets hold nothing but the markers of transactions. */
  OptionalLong timestamp(TopicPartition log, long from, long end) {
    Seen before = seen.get(log);
    if (before != null && before.from() == from) {
      return OptionalLong.of(before.timestamp());
    }
    ConsumerRecord<byte[], byte[]> first;
    try (PartitionReader reader = PartitionReader.uncommitted(cluster, log, from, end)) {
      first = reader.peek();
    }
    if (first == null) {
      return OptionalLong.empty();
    }
    seen.put(log, new Seen(from, first.timestamp()));
    return OptionalLong.of(first.timestamp());
  }
}
