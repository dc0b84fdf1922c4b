package dev.coppice.snapshot;

import dev.coppice.config.Topics;
import dev.coppice.wire.kafka.Cluster;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** The first offsets that have not been deleted, in the topics that restoring a network reads. */
public record LogStarts(long events, long recommendations, long snapshots, long index) {
  public static LogStarts of(Cluster cluster, int partition) {
    return of(cluster, partition, SnapshotReader.hasTopics(cluster, partition));
  }

  /** For a caller who knows whether the topics for snapshots exist. */
  public static LogStarts of(Cluster cluster, int partition, boolean hasSnapshotTopics) {
    Topics topics = cluster.topics();
    List<TopicPartition> logs =
        Stream.of(topics.events(), topics.recommendations(), topics.snapshots(), topics.index())
            .map(topic -> new TopicPartition(topic, partition))
            .toList();
    Map<TopicPartition, Long> found =
        cluster.offsets(
            logs.subList(0, hasSnapshotTopics ? 4 : 2),
            OffsetSpec.earliest(),
            IsolationLevel.READ_UNCOMMITTED);
    long[] starts =
        logs.stream().mapToLong(log -> found.getOrDefault(log, Long.MAX_VALUE)).toArray();
    return new LogStarts(starts[0], starts[1], starts[2], starts[3]);
  }

  /** Whether any event or recommendation has been deleted. */
  public boolean isCut() {
    return events > 0 || recommendations > 0;
  }
}
