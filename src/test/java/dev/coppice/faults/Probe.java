package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;

/** Asks the brokers what the service is doing, so that a fault lands where a test says it does. */
record Probe(Cluster cluster) {
  /** Time for a commit that was already sent to take effect. */
  private static final long IN_FLIGHT_MILLIS = 200;

  ConsumerGroupDescription group() {
    return cluster
        .await(cluster.admin().describeConsumerGroups(List.of(groupId())).all())
        .get(groupId());
  }

  /** Waits until the group is stable with just these instances, and each has a task. */
  void awaitSharing(Worker... workers) {
    eventually("a group of " + Stream.of(workers).map(worker -> worker.name).toList())
        .until(
            this::group,
            group ->
                group.groupState() == GroupState.STABLE
                    && group.members().size() == workers.length
                    && Stream.of(workers).allMatch(worker -> hasTask(group, worker)));
  }

  /**
   * Moves the group's offsets to the end of the events, as a hasty operator might. It must be
   * empty.
   */
  void skipToTheEnd() {
    eventually("an empty group").until(() -> group().members().isEmpty());
    Map<TopicPartition, OffsetAndMetadata> ends =
        partitions(cluster.topics().events()).stream()
            .collect(Collectors.toMap(log -> log, log -> new OffsetAndMetadata(cluster.end(log))));
    eventually("moved offsets")
        .untilAsserted(
            () -> cluster.await(cluster.admin().alterConsumerGroupOffsets(groupId(), ends).all()));
  }

  boolean isMember(Worker worker) {
    return members(group(), worker).findAny().isPresent();
  }

  boolean hasTask(Worker worker) {
    return hasTask(group(), worker);
  }

  /** Waits until the service has committed past these offsets. */
  void awaitCommitted(Map<TopicPartition, Long> offsets) {
    eventually("a commit past " + offsets)
        .until(
            () ->
                cluster.await(
                    cluster
                        .admin()
                        .listConsumerGroupOffsets(groupId())
                        .partitionsToOffsetAndMetadata()),
            committed ->
                offsets.keySet().stream()
                    .allMatch(
                        log ->
                            committed.get(log) != null
                                && committed.get(log).offset() > offsets.get(log)));
  }

  /** Whether the instance has written recommendations in a transaction that is still open. */
  boolean isMidTransaction(Worker worker) throws IOException {
    String processId = worker.processId();
    Set<Long> producers =
        cluster.await(cluster.admin().listTransactions().all()).stream()
            .filter(
                t ->
                    t.state() == TransactionState.ONGOING
                        && t.transactionalId().contains(processId))
            .map(TransactionListing::producerId)
            .collect(Collectors.toSet());
    return cluster
        .await(
            cluster.admin().describeProducers(partitions(cluster.topics().recommendations())).all())
        .values()
        .stream()
        .flatMap(partition -> partition.activeProducers().stream())
        .anyMatch(
            p ->
                producers.contains(p.producerId())
                    && p.currentTransactionStartOffset().isPresent());
  }

  void awaitMidTransaction(Worker worker) {
    eventually("an open transaction of " + worker.name).until(() -> isMidTransaction(worker));
  }

  /** Stops the instance again and again, until it is caught with uncommitted recommendations. */
  void freezeMidTransaction(Worker worker) {
    eventually(worker.name + " frozen in a transaction")
        .until(
            () -> {
              if (!isMidTransaction(worker)) {
                return false;
              }
              boolean caught = false;
              Signals.freeze(worker.process());
              try {
                Thread.sleep(IN_FLIGHT_MILLIS);
                caught = isMidTransaction(worker);
              } finally {
                if (!caught) {
                  Signals.thaw(worker.process());
                }
              }
              return caught;
            });
  }

  void killMidTransaction(Worker worker) {
    freezeMidTransaction(worker);
    worker.process().kill();
  }

  /** The broker that leads a partition of the events topic. */
  int leader(int partition) {
    return eventually("a leader")
        .until(
            () -> describe(Set.of(cluster.topics().events())).get(partition),
            info -> info.leader() != null && !info.leader().isEmpty())
        .leader()
        .id();
  }

  /** Waits until every partition, Kafka's own included, has this many replicas in step. */
  void awaitInSync(int replicas) {
    eventually(replicas + " replicas in sync")
        .until(
            () ->
                describe(
                    cluster.await(
                        cluster
                            .admin()
                            .listTopics(new ListTopicsOptions().listInternal(true))
                            .names())),
            all -> all.stream().allMatch(partition -> partition.isr().size() == replicas));
  }

  List<TopicPartition> partitions(String topic) {
    return IntStream.range(0, cluster.partitions(topic).orElseThrow())
        .mapToObj(p -> new TopicPartition(topic, p))
        .toList();
  }

  private List<TopicPartitionInfo> describe(Set<String> topics) {
    return cluster.await(cluster.admin().describeTopics(topics).allTopicNames()).values().stream()
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }

  private String groupId() {
    return DeploymentLayout.applicationId(cluster.settings());
  }

  private static boolean hasTask(ConsumerGroupDescription group, Worker worker) {
    return members(group, worker)
        .anyMatch(member -> !member.assignment().topicPartitions().isEmpty());
  }

  private static Stream<MemberDescription> members(ConsumerGroupDescription group, Worker worker) {
    return group.members().stream()
        .filter(member -> member.clientId().startsWith(worker.name + '-'));
  }
}
