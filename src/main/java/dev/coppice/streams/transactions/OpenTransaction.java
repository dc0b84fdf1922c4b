package dev.coppice.streams.transactions;

import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.DescribeProducersResult;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * A transaction that has records in a partition, and no marker there yet to commit or abort them.
 *
 * @param offset of its first record, where readers of committed records have to stop
 */
public record OpenTransaction(
    TopicPartition log, long offset, long producerId, int producerEpoch, int coordinatorEpoch) {
  /** Where a transaction writes its consumer's offsets. */
  static final String GROUP_OFFSETS = "__consumer_offsets";

  /** Partitions that the brokers will not describe to us are left out. */
  static List<OpenTransaction> in(Cluster cluster, Collection<TopicPartition> logs) {
    List<OpenTransaction> open = new ArrayList<>();
    if (logs.isEmpty()) {
      return open;
    }
    DescribeProducersResult described = cluster.admin().describeProducers(logs);
    for (TopicPartition log : logs) {
      try {
        for (ProducerState producer :
            cluster.await(described.partitionResult(log)).activeProducers()) {
          producer
              .currentTransactionStartOffset()
              .ifPresent(
                  offset ->
                      open.add(
                          new OpenTransaction(
                              log,
                              offset,
                              producer.producerId(),
                              producer.producerEpoch(),
                              producer.coordinatorEpoch().orElse(0))));
        }
      } catch (Outage e) {
        if (!(e.getCause() instanceof AuthorizationException)) {
          throw e;
        }
      }
    }
    return open;
  }

  /** Every partition of the chosen topics that our rights let us see. */
  static List<TopicPartition> partitions(Cluster cluster, Predicate<String> topics) {
    List<String> names =
        cluster
            .await(cluster.admin().listTopics(new ListTopicsOptions().listInternal(true)).names())
            .stream()
            .filter(topics)
            .toList();
    return cluster.await(cluster.admin().describeTopics(names).allTopicNames()).values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(info -> new TopicPartition(topic.name(), info.partition())))
        .toList();
  }

  /** What its coordinator says of its producer. Null if it knows none, or will not tell us. */
  @Nullable TransactionListing listing(Cluster cluster) {
    return cluster
        .await(
            cluster
                .admin()
                .listTransactions(
                    new ListTransactionsOptions().filterProducerIds(List.of(producerId)))
                .all())
        .stream()
        .findFirst()
        .orElse(null);
  }
}
