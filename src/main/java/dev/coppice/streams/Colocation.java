package dev.coppice.streams;

import dev.coppice.network.model.Text;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts each partition of a new topic on the brokers of the same partition of the events. A task
 * then writes to one broker. If it writes to several, they all add their partitions to its
 * transaction at once, and the coordinator makes all but one wait.
 */
final class Colocation {
  private static final Logger LOG = LoggerFactory.getLogger(Colocation.class);

  private final Cluster cluster;

  Colocation(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The topics in their places, or as they were if the brokers do not allow that. */
  List<NewTopic> place(Collection<NewTopic> topics) {
    if (topics.stream().allMatch(topic -> topic.name().equals(cluster.topics().events()))) {
      return List.copyOf(topics);
    }
    try {
      Map<Integer, List<Integer>> replicas = replicasOfEvents();
      List<NewTopic> placed = new ArrayList<>(topics);
      placed.replaceAll(
          topic ->
              fits(topic, replicas)
                  ? new NewTopic(topic.name(), replicas).configs(topic.configs())
                  : topic);
      cluster.await(
          cluster.admin().createTopics(placed, new CreateTopicsOptions().validateOnly(true)).all());
      return placed;
    } catch (Outage e) {
      LOG.warn(
          "The brokers choose where {} will lie, since they could not be put beside the events ({}). Outcomes may take longer to commit: see \"Scaling\" in docs/operations.md.",
          topics.stream().map(NewTopic::name).toList(),
          Text.printable(String.valueOf(e.getCause())));
      return List.copyOf(topics);
    }
  }

  /** An admin client that places the topics that it creates, for Kafka Streams' changelogs. */
  @SuppressWarnings("unchecked") // Both forms of createTopics take the topics first.
  Admin placing(Admin admin) {
    return (Admin)
        Proxy.newProxyInstance(
            Admin.class.getClassLoader(),
            new Class<?>[] {Admin.class},
            (proxy, method, args) -> {
              if (method.getName().equals("createTopics")) {
                args[0] = place((Collection<NewTopic>) args[0]);
              }
              try {
                return method.invoke(admin, args);
              } catch (InvocationTargetException e) {
                throw Objects.requireNonNull(e.getCause());
              }
            });
  }

  private Map<Integer, List<Integer>> replicasOfEvents() {
    Map<Integer, List<Integer>> replicas = new HashMap<>();
    List<String> events = List.of(cluster.topics().events());
    for (TopicDescription topic :
        cluster.await(cluster.admin().describeTopics(events).allTopicNames()).values()) {
      for (TopicPartitionInfo partition : topic.partitions()) {
        replicas.put(partition.partition(), partition.replicas().stream().map(Node::id).toList());
      }
    }
    return replicas;
  }

  private static boolean fits(NewTopic topic, Map<Integer, List<Integer>> replicas) {
    return topic.numPartitions() == replicas.size()
        && replicas.values().stream().allMatch(ids -> ids.size() == topic.replicationFactor());
  }
}
