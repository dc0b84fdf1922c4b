package dev.coppice.streams.intake;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.stores.StoreFormat;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** Refuses to go on from nothing where outcomes exist, since that would publish them again. */
public final class LostState {
  private LostState() {}

  /**
   * Call before Kafka Streams starts. It would make deleted changelogs anew, and carry on from its
   * local stores as if the changelogs still backed them.
   */
  public static void checkChangelogs(Cluster cluster, DeploymentLayout layout) {
    boolean missing =
        Stream.of(StoreFormat.NETWORKS, StoreFormat.NODES, StoreFormat.PARTS)
            .anyMatch(store -> cluster.partitions(layout.changelog(store)).isEmpty());
    for (int p = 0; p < layout.partitions(); p++) {
      if (missing
          || cluster.end(new TopicPartition(layout.changelog(StoreFormat.NETWORKS), p)) == 0) {
        checkNoOutcomes(cluster, p);
      }
    }
  }

  /** Call for a partition of which the service's state knows nothing. */
  static void checkNoOutcomes(Cluster cluster, int partition) {
    if (hadOutcomes(cluster, partition)) {
      throw new SetupException(
          "The events of "
              + new TopicPartition(cluster.topics().events(), partition)
              + " have outcomes, but the service's state knows nothing of them: its changelog topics seem to be lost. Restore them, or rebuild the state under another prefix with 'coppice migrate'.");
    }
  }

  private static boolean hadOutcomes(Cluster cluster, int partition) {
    Topics topics = cluster.topics();
    Predicate<String> isCut = topic -> cluster.start(new TopicPartition(topic, partition)) > 0;
    Predicate<String> hasRecord =
        topic -> {
          TopicPartition log = new TopicPartition(topic, partition);
          return cluster.end(log) > 0 && cluster.hasRecord(log, 0, Long.MAX_VALUE);
        };
    List<String> outcomes = List.of(topics.recommendations(), topics.rejections());
    if (outcomes.stream().anyMatch(hasRecord)) {
      return true;
    }
    if (outcomes.stream().noneMatch(isCut)) {
      return false;
    }
    // What was deleted may all have been aborted, so it takes a second sign.
    if (hasRecord.test(topics.plans())) {
      return true;
    }
    try (SnapshotReader snapshots = new SnapshotReader(cluster, partition)) {
      PartitionIndex index = snapshots.latest();
      if (index != null && !index.entries().isEmpty()) {
        return true;
      }
      // Deleted events may have been aborted too. They count only if a version may have gone with
      // them.
      long withoutVersions = index != null && index.isComplete() ? index.recommendations() : 0;
      return isCut.test(topics.events())
          && cluster.start(new TopicPartition(topics.recommendations(), partition))
              > withoutVersions;
    }
  }
}
