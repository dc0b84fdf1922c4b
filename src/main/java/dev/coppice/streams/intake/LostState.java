package dev.coppice.streams.intake;

import dev.coppice.config.SetupException;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.List;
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
        Stream.of("networks", "nodes", "parts")
            .anyMatch(store -> cluster.partitions(layout.changelog(store)).isEmpty());
    for (int p = 0; p < layout.partitions(); p++) {
      if (missing || cluster.end(new TopicPartition(layout.changelog("networks"), p)) == 0) {
        checkNoOutcomes(cluster, p);
      }
    }
  }

  /** Call for a partition of which the service's state knows nothing. */
  static void checkNoOutcomes(Cluster cluster, int partition) {
    for (String topic :
        List.of(cluster.topics().recommendations(), cluster.topics().rejections())) {
      TopicPartition log = new TopicPartition(topic, partition);
      if (cluster.end(log) > 0
          && (cluster.start(log) > 0 || cluster.hasRecord(log, 0, Long.MAX_VALUE))) {
        throw new SetupException(
            "The events of "
                + new TopicPartition(cluster.topics().events(), partition)
                + " have outcomes, but the service's state knows nothing of them: its changelog topics seem to be lost. Restore them, or rebuild the state under another prefix with 'coppice migrate'.");
      }
    }
  }
}
