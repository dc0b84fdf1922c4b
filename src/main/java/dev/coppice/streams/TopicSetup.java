package dev.coppice.streams;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.config.Topics;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and refuses ones that would lose history or split a network.
 */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final Map<String, String> FOREVER =
      Map.of(
          CLEANUP_POLICY_CONFIG,
          CLEANUP_POLICY_DELETE,
          RETENTION_MS_CONFIG,
          "-1",
          RETENTION_BYTES_CONFIG,
          "-1");
  private static final Map<String, String> COMPACTED =
      Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
  private static final Map<String, String> APPEND_TIME =
      Map.of(MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
  private static final int DEFAULT_REPLICAS = 3;

  /** Room for the largest record that is passed on, with its key and the batch around it. */
  private static final int LEAST_MESSAGE_BYTES = Limits.PASSED_ON_BYTES + 10_000;

  /** Differences from {@code needed} are fatal; from the rest of {@code config}, a warning. */
  private record Wanted(
      String topic, int partitions, Map<String, String> config, Map<String, String> needed) {}

  private final Cluster cluster;
  private final Settings settings;
  private final Topics topics;
  private final StopSignal stop;

  TopicSetup(Cluster cluster, StopSignal stop) {
    this.cluster = cluster;
    this.settings = cluster.settings();
    this.topics = cluster.topics();
    this.stop = stop;
  }

  /** The setting, or else as many as there are brokers, up to three. */
  int replicas() {
    return settings.has(Setting.TOPIC_REPLICATION)
        ? settings.integer(Setting.TOPIC_REPLICATION, 1, Short.MAX_VALUE)
        : Math.min(
            DEFAULT_REPLICAS, cluster.await(cluster.admin().describeCluster().nodes()).size());
  }

  /** What a topic with this many replicas needs so that one broker can fail without loss. */
  static Map<String, String> durability(int replicas) {
    return replicas >= DEFAULT_REPLICAS ? Map.of(MIN_IN_SYNC_REPLICAS_CONFIG, "2") : Map.of();
  }

  DeploymentLayout prepare(int replicas) {
    Map<String, String> events = new HashMap<>(FOREVER);
    events.putAll(APPEND_TIME);
    int wanted = settings.integer(Setting.TOPIC_PARTITIONS, 1, 10_000);
    Map<String, String> kept = settings.flag(Setting.ALLOW_EXPIRING_EVENTS) ? Map.of() : FOREVER;
    ensure(List.of(new Wanted(topics.events(), wanted, events, kept)), replicas);
    int partitions = cluster.partitions(topics.events()).orElse(wanted);
    List<Wanted> others = new ArrayList<>();
    others.add(new Wanted(topics.layout(), 1, FOREVER, FOREVER));
    for (String topic : List.of(topics.recommendations(), topics.rejections(), topics.receipts())) {
      others.add(new Wanted(topic, partitions, FOREVER, Map.of()));
    }
    others.add(new Wanted(topics.plans(), partitions, COMPACTED, Map.of()));
    if (settings.flag(Setting.SNAPSHOTS)) {
      others.add(new Wanted(topics.snapshots(), partitions, FOREVER, Map.of()));
      others.add(new Wanted(topics.index(), partitions, FOREVER, Map.of()));
    }
    ensure(others, replicas);
    DeploymentLayout proposed = DeploymentLayout.proposal(cluster, partitions);
    DeploymentLayout layout =
        DeploymentLayout.read(cluster)
            .orElseGet(
                () -> {
                  checkPartitions(proposed);
                  return proposed.propose(cluster);
                });
    if (!layout.applicationId().equals(proposed.applicationId())) {
      throw new SetupException(
          "The topics "
              + topics.prefix()
              + ".* belong to the application.id "
              + layout.applicationId()
              + ", and a second application would double every outcome. Use that id, or another topic.prefix.");
    }
    checkPartitions(layout);
    if (settings.has(Setting.TOPIC_PARTITIONS) && wanted != partitions) {
      LOG.warn(
          "topic.partitions is {}, but {} already has {} partitions, and keeps them.",
          wanted,
          topics.events(),
          partitions);
    }
    return layout;
  }

  void checkPartitions(DeploymentLayout layout) {
    for (String topic : topics.partitioned()) {
      int found = cluster.partitions(topic).orElse(layout.partitions());
      if (found != layout.partitions()) {
        throw partitionsChanged(topic, found, layout.partitions());
      }
    }
  }

  public static SetupException partitionsChanged(String topic, int found, int fixed) {
    return new SetupException(
        "The topic "
            + topic
            + " has "
            + found
            + " partitions, but networks are spread over "
            + fixed
            + ". Going on could split a network between"
            + " two tasks, so the service stops. Nothing is lost: see \"More partitions\" in docs/operations.md.");
  }

  /** Checks the topics that exist, and creates the others in one request. */
  private void ensure(List<Wanted> all, int replicas) {
    List<NewTopic> missing = new ArrayList<>();
    for (Wanted wanted : all) {
      if (cluster.partitions(wanted.topic()).isPresent()) {
        checkConfig(wanted.topic(), wanted.config(), wanted.needed());
      } else {
        Map<String, String> config = new HashMap<>(wanted.config());
        config.putAll(durability(replicas));
        config.put(MAX_MESSAGE_BYTES_CONFIG, Integer.toString(2 * Limits.RECORD_BYTES));
        missing.add(
            new NewTopic(wanted.topic(), wanted.partitions(), (short) replicas).configs(config));
      }
    }
    CreateTopicsResult created =
        cluster.admin().createTopics(new Colocation(cluster).place(missing));
    for (NewTopic topic : missing) {
      awaitCreation(topic, Objects.requireNonNull(created.values().get(topic.name())));
      // Other brokers hear of a new topic a moment later.
      for (int tries = 0;
          tries < 1000 && cluster.partitions(topic.name()).isEmpty() && stop.pause(10);
          tries++) {
        LOG.debug("Waiting for {}", topic.name());
      }
    }
  }

  private void awaitCreation(NewTopic topic, KafkaFuture<Void> creation) {
    try {
      cluster.await(creation);
    } catch (Outage e) {
      if (e.getCause() instanceof InvalidReplicationFactorException) {
        throw new SetupException(
            "The cluster cannot hold "
                + topic.replicationFactor()
                + " replicas of "
                + topic.name()
                + ". Lower topic.replication, or start more brokers.",
            e);
      }
      SetupException refused =
          refusedByPolicy(
              "the topic "
                  + topic.name()
                  + " with "
                  + topic.numPartitions()
                  + " partitions, "
                  + topic.replicationFactor()
                  + " replicas and "
                  + new TreeMap<>(topic.configs()),
              e.getCause());
      if (refused != null) {
        throw refused;
      }
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }

  /**
   * Tasks write these topics in their transactions, so one that is missing would hold up all
   * events.
   */
  void checkSnapshotTopics() {
    for (String topic : List.of(topics.snapshots(), topics.index())) {
      if (settings.flag(Setting.SNAPSHOTS) && cluster.partitions(topic).isEmpty()) {
        throw new SetupException(
            "The topic "
                + topic
                + " was deleted. Nothing is lost: start the service again, and it makes the topic and its snapshots anew.");
      }
    }
  }

  /** Refuses, as at the start, retention that has been put on the events since. */
  void checkRetention() {
    if (!settings.flag(Setting.ALLOW_EXPIRING_EVENTS)) {
      checkConfig(topics.events(), FOREVER, FOREVER);
    }
  }

  /**
   * The refusal in words if the brokers' rules for topics are the cause of a failure, else null.
   */
  static @Nullable SetupException refusedByPolicy(String what, @Nullable Throwable cause) {
    // Kafka's failures of credentials and rights extend InvalidConfigurationException too.
    if (cause == null
        || !(cause instanceof PolicyViolationException
            || cause.getClass() == InvalidConfigurationException.class)) {
      return null;
    }
    return new SetupException(
        "The brokers' topic policy refuses "
            + what
            + " ("
            + Text.printable(String.valueOf(cause.getMessage()))
            + "). Have the policy allow it, or create the topic yourself with settings that it allows.",
        cause);
  }

  private void checkConfig(String topic, Map<String, String> wanted, Map<String, String> needed) {
    Map<String, String> config = cluster.topicConfig(topic);
    Map<String, String> wrong = new TreeMap<>(wanted);
    wrong.entrySet().removeIf(entry -> entry.getValue().equals(config.get(entry.getKey())));
    String found =
        wrong.keySet().stream()
            .map(key -> key + "=" + config.getOrDefault(key, ""))
            .collect(Collectors.joining(", "));
    if (wrong.keySet().stream().anyMatch(needed::containsKey)) {
      throw new SetupException(
          "The topic "
              + topic
              + " has "
              + found
              + ", so it would lose the history that replays and audits need. Mend it with:\n  "
              + mend(topic, wrong)
              + (topic.equals(topics.events())
                  ? "\nor start with --allow-expiring-events to accept that loss."
                  : ""));
    } else if (!wrong.isEmpty()) {
      LOG.warn(
          "The topic {} has {}, which can spoil replays and audits. Mend it with: {}",
          topic,
          found,
          mend(topic, wrong));
    }
    String most = config.getOrDefault(MAX_MESSAGE_BYTES_CONFIG, "");
    if (!most.isEmpty() && Long.parseLong(most) < LEAST_MESSAGE_BYTES) {
      throw new SetupException(
          "The topic "
              + topic
              + " takes records of only "
              + most
              + " bytes, so a large event could block its partition. Mend it with:\n  "
              + mend(
                  topic,
                  Map.of(MAX_MESSAGE_BYTES_CONFIG, Integer.toString(2 * Limits.RECORD_BYTES))));
    }
  }

  private String mend(String topic, Map<String, String> config) {
    return "kafka-configs.sh --bootstrap-server "
        + settings.get(Setting.BOOTSTRAP_SERVERS)
        + " --alter --entity-type topics --entity-name "
        + topic
        + " --add-config "
        + config.entrySet().stream().map(Object::toString).collect(Collectors.joining(","));
  }
}
