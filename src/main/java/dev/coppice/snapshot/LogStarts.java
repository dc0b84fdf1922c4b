package dev.coppice.snapshot;

import dev.coppice.config.Topics;
import dev.coppice.wire.kafka.Cluster;
import org.apache.kafka.common.TopicPartition;

/** The first offsets that have not been deleted, in the topics that restoring a network reads. */
public record LogStarts(long events, long recommendations, long snapshots) {
  public static LogStarts of(Cluster cluster, int partition) {
    Topics topics = cluster.topics();
    return new LogStarts(
        cluster.start(new TopicPartition(topics.events(), partition)),
        cluster.start(new TopicPartition(topics.recommendations(), partition)),
        SnapshotReader.exists(cluster, topics.snapshots(), partition)
            ? cluster.start(new TopicPartition(topics.snapshots(), partition))
            : Long.MAX_VALUE);
  }

  /** Whether any event or recommendation has been deleted. */
  public boolean isCut() {
    return events > 0 || recommendations > 0;
  }
}
