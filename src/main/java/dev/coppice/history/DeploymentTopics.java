package dev.coppice.history;

import dev.coppice.config.Topics;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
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

  /** A cursor at offset 0, or a refusal if that has been deleted. */
  public PartitionReader fromStart(String topic, int partition, @Nullable String networkId) {
    TopicPartition log = new TopicPartition(topic, partition);
    long start = cluster.start(log);
    if (start > 0) {
      throw new Diverged(
          new Divergence(
              Divergence.Kind.HISTORY_DELETED,
              networkId,
              null,
              topic,
              partition,
              0,
              null,
              "a log that starts at offset 0",
              "a log that starts at offset " + start));
    }
    return new PartitionReader(cluster, log, 0);
  }

  /**
   * The offset up to which the service says it has settled a partition's events. It is 0 if the
   * broker has forgotten or will not tell, and then only later outcomes show that an event is due.
   */
  long committed(int partition) {
    TopicPartition events = new TopicPartition(topics().events(), partition);
    try {
      OffsetAndMetadata offset =
          cluster
              .await(
                  cluster
                      .admin()
                      .listConsumerGroupOffsets(
                          Map.of(
                              layout.applicationId(),
                              new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(events))))
                      .partitionsToOffsetAndMetadata())
              .get(events);
      return offset == null ? 0 : offset.offset();
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }
}
