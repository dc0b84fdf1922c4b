package dev.coppice.history;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One deployment's topics, for reading. Thread-safe. */
public record DeploymentTopics(Cluster cluster, Serdes serdes, DeploymentLayout layout) {
  public static DeploymentTopics of(Cluster cluster) {
    return new DeploymentTopics(
        cluster, Serdes.of(cluster.settings()), DeploymentLayout.of(cluster));
  }

  public Topics topics() {
    return cluster.topics();
  }

  /** A reader at an offset, or a refusal if that has been deleted. */
  public PartitionReader from(
      String topic, int partition, long offset, @Nullable String networkId) {
    TopicPartition log = new TopicPartition(topic, partition);
    if (cluster.start(log) > offset) {
      throw deleted(log, offset, networkId);
    }
    return new PartitionReader(cluster, log, offset);
  }

  public Diverged deleted(TopicPartition log, long offset, @Nullable String networkId) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.HISTORY_DELETED,
            networkId,
            null,
            log.topic(),
            log.partition(),
            offset,
            null,
            "a log that still has offset " + offset,
            "a log that starts at offset " + cluster.start(log)));
  }

  /** The rules with this number, or a refusal of a history that a later release wrote. */
  static RulesVersion rules(int number) {
    RulesVersion rules = RulesVersion.of(number);
    if (rules == null) {
      throw new SetupException(
          "An event was judged by version "
              + number
              + " of the rules, and this release knows up to "
              + RulesVersion.CURRENT.number()
              + ". Use the release that runs the service, or a later one.");
    }
    return rules;
  }

  /**
   * The offset up to which the service says it has settled a partition's events. It is 0 if the
   * broker has forgotten or will not tell, and then only later outcomes show that an event is due.
   */
  public long committed(int partition) {
    return cluster.groupOffset(
        layout.applicationId(), new TopicPartition(topics().events(), partition));
  }
}
