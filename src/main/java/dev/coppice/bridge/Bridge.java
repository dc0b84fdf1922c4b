package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.config.Daemons;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.history.Diverged;
import dev.coppice.history.Progress;
import dev.coppice.history.TreeImport;
import dev.coppice.network.Network;
import dev.coppice.network.model.Text;
import dev.coppice.streams.StreamsSettings;
import dev.coppice.streams.SupervisedStreams;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.KafkaSettings;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running instance of the bridge, which turns a table's Debezium topic into events, exactly
 * once. Making it starts processing in the background. All methods are thread-safe.
 */
public final class Bridge implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final long TOPIC_PAUSE_MILLIS = 200;
  private static final long OVERDUE_MILLIS = 30_000;
  private static final int TOPIC_CHARS_IN_ID = 60;
  private static final int MAX_NOTES = 1_000;
  private static final String TOPIC_NAME = "[A-Za-z0-9._-]{1,249}";

  private final StopSignal stop = new StopSignal();
  private final RegistryRetry retry = new RegistryRetry(stop);
  private final BridgeMeters meters;
  private final String applicationId;
  private final Cluster cluster;
  private final SupervisedStreams streams;

  /** Starts an instance that looks for transactions in the topic that Debezium usually writes. */
  public Bridge(
      Settings settings,
      String topic,
      TableOptions options,
      MeterRegistry registry,
      Consumer<String> notes) {
    this(settings, topic, null, options, registry, notes);
  }

  /**
   * Starts an instance.
   *
   * @param transactionTopic null for the usual one, or {@code none}
   * @param options {@link TableOptions} or {@link StreetOptions}
   * @param notes told what a person would want to know, and is no warning
   * @throws SetupException if the settings are unfit, or the table's topic is missing
   * @throws Outage if Kafka or the registry cannot be reached, or the service has never run
   */
  public Bridge(
      Settings settings,
      String topic,
      @Nullable String transactionTopic,
      FeedOptions options,
      MeterRegistry registry,
      Consumer<String> notes) {
    if (transactionTopic != null
        && (!transactionTopic.matches(TOPIC_NAME)
            || transactionTopic.equals(topic)
            || settings.topics().partitioned().contains(transactionTopic))) {
      throw new SetupException(
          Text.quote(transactionTopic)
              + " cannot be the topic of transactions. Give --transaction-topic one such as db.transaction, or none.");
    }
    if (!topic.matches(TOPIC_NAME) || settings.topics().partitioned().contains(topic)) {
      throw new SetupException(
          Text.quote(topic)
              + " cannot be a table's topic. Give --from-topic the one that Debezium writes, such as db.public.nodes.");
    }
    String transactions =
        transactionTopic == null
            ? BrokerTopics.usualTransactions(topic)
            : transactionTopic.equals("none") ? null : transactionTopic;
    String nodesTopic = options.nodesTopic();
    if (nodesTopic != null
        && (!nodesTopic.matches(TOPIC_NAME)
            || nodesTopic.equals(topic)
            || nodesTopic.equals(transactions)
            || settings.topics().partitioned().contains(nodesTopic))) {
      throw new SetupException(
          Text.quote(nodesTopic)
              + " cannot be the topic of the nodes. Give --nodes-topic that of a second table, such as db.public.buildings.");
    }
    Serdes serdes = Serdes.of(settings);
    meters = new BridgeMeters(registry);
    cluster = new Cluster(settings);
    try {
      int eventPartitions = DeploymentLayout.partitionsInUse(cluster);
      int feedPartitions = awaitTopic(topic, "--from-topic", notes);
      int nodePartitions = nodesTopic == null ? 0 : awaitTopic(nodesTopic, "--nodes-topic", notes);
      serdes.events().prepare();
      applicationId = applicationId(topic, options);
      Properties config =
          StreamsSettings.of(
              settings
                  .with("application.id", applicationId)
                  .withDefault("commit.interval.ms", "50"));
      BrokerTopics feed =
          new BrokerTopics(
              cluster,
              topic,
              transactions,
              feedPartitions == 1,
              offsetsRead(topic, feedPartitions));
      boolean isAbsent = transactions != null && feed.transactionPartitions().isEmpty();
      // The protocol "streams" has no patterns, so it finds a new topic only at the next start.
      boolean awaitsTransactions =
          isAbsent
              && !settings.get(StreamsConfig.GROUP_PROTOCOL_CONFIG, "").equalsIgnoreCase("streams");
      if (isAbsent && !awaitsTransactions) {
        feed = new BrokerTopics(cluster, topic, null, feed.isOrdered(), feed.offsetsAtStart());
      }
      List<BrokerTopics> feeds = new ArrayList<>(List.of(feed));
      if (nodesTopic != null) {
        // Another connector's transactions end in another topic.
        boolean sharesConnector =
            transactionTopic != null
                || Objects.equals(transactions, BrokerTopics.usualTransactions(nodesTopic));
        feeds.add(
            new BrokerTopics(
                cluster,
                nodesTopic,
                sharesConnector ? feed.transactions() : null,
                nodePartitions == 1,
                offsetsRead(nodesTopic, nodePartitions)));
      }
      if (awaitsTransactions) {
        // The connector makes that topic with its first transaction, whose changes wait for it.
        config.putIfAbsent(
            StreamsConfig.mainConsumerPrefix(ConsumerConfig.METADATA_MAX_AGE_CONFIG), "3000");
      }
      // The same is often found again, and needs saying only once.
      Set<String> said = ConcurrentHashMap.newKeySet();
      Consumer<String> once =
          note -> {
            if (said.size() < MAX_NOTES && said.add(note)) {
              notes.accept(note);
            }
          };
      Topology topology =
          new BridgeTopology(
                  settings,
                  feeds,
                  awaitsTransactions,
                  options instanceof StreetOptions streets
                      ? streets.withLive(this::readLive)
                      : options,
                  serdes,
                  retry,
                  meters,
                  once)
              .build(eventPartitions);
      streams = new SupervisedStreams(cluster, topology, config, stop, registry);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    Daemons.thread("coppice-bridge-watch", this::repeatWarnings).start();
  }

  /** The name of its consumer group, and the start of the names of its internal topics. */
  public String applicationId() {
    return applicationId;
  }

  /** False once processing has stopped for good. */
  public boolean isLive() {
    return streams.isLive();
  }

  /** Whether rows are being processed, the table has been read, and nothing is out of step. */
  public boolean isReady() {
    return streams.isRunning() && !retry.isWaiting() && meters.isInStep();
  }

  /** Completes with the cause if the bridge stops by itself. It still has to be closed. */
  public CompletableFuture<RuntimeException> failure() {
    return streams.failure();
  }

  @Override
  public void close() {
    streams.close();
    cluster.close();
  }

  /**
   * Stored rows come from one topic under one set of options. Other options, or a topic that was
   * made anew, give another application, which starts from nothing.
   */
  private String applicationId(String topic, FeedOptions options) {
    String nodesTopic = options.nodesTopic();
    String identity =
        topic
            + topicId(topic)
            + options.fingerprint()
            + (nodesTopic == null ? "" : topicId(nodesTopic));
    UUID digest = UUID.nameUUIDFromBytes(identity.getBytes(UTF_8));
    return DeploymentLayout.applicationId(cluster.settings())
        + "-bridge-"
        + topic.substring(0, Math.min(topic.length(), TOPIC_CHARS_IN_ID))
        + '-'
        + digest.toString().substring(0, 8);
  }

  /** Null if it cannot be read. Its outcomes then give the objective. */
  private @Nullable Network readLive(String networkId) {
    try {
      return TreeImport.Live.read(cluster, networkId, Progress.NONE).network();
    } catch (Diverged | SetupException | Outage e) {
      LOG.warn(
          "Network {}: it cannot be read, so its routes are chosen afresh. {}",
          Text.quote(networkId),
          e.getMessage());
      return null;
    }
  }

  private Uuid topicId(String topic) {
    return Objects.requireNonNull(
            cluster.await(cluster.admin().describeTopics(Set.of(topic)).allTopicNames()).get(topic))
        .topicId();
  }

  /** Returns the partition count. A connector that starts at the same time makes its topic soon. */
  private int awaitTopic(String topic, String flag, Consumer<String> notes) {
    long timeoutMillis = KafkaSettings.patienceMillis(cluster.settings());
    for (long waited = 0; waited <= timeoutMillis; waited += TOPIC_PAUSE_MILLIS) {
      OptionalInt partitions = cluster.partitions(topic);
      if (partitions.isPresent()) {
        return partitions.getAsInt();
      }
      if (waited == 0) {
        notes.accept("Waiting for the topic " + topic + "...");
      }
      stop.pause(TOPIC_PAUSE_MILLIS);
    }
    throw new SetupException(
        "The topic "
            + topic
            + " does not exist. Check "
            + flag
            + ", and that the connector runs: it makes the topic with the table's first row.");
  }

  /** How far the topic has been read. It warns of records that were deleted before that. */
  private Map<TopicPartition, Long> offsetsRead(String topic, int partitions) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    Map<TopicPartition, OffsetAndMetadata> read =
        cluster.await(
            cluster
                .admin()
                .listConsumerGroupOffsets(applicationId)
                .partitionsToOffsetAndMetadata());
    for (int p = 0; p < partitions; p++) {
      TopicPartition partition = new TopicPartition(topic, p);
      OffsetAndMetadata next = read.get(partition);
      long offset = next == null ? 0 : next.offset();
      offsets.put(partition, offset);
      if (cluster.start(partition) > offset) {
        LOG.warn(
            "Records of {} were deleted before this bridge read them, so its networks may lack rows or edits. Unless a snapshot was taken since, take one. Give the topic retention.ms=-1.",
            partition);
      }
    }
    return offsets;
  }

  private void repeatWarnings() {
    while (stop.pause(OVERDUE_MILLIS)) {
      meters.drifts().forEach(BridgeMeters::log);
      long now = System.currentTimeMillis();
      meters.unanswered.entrySet().stream()
          .min(Map.Entry.comparingByValue())
          .filter(oldest -> now - oldest.getValue() > OVERDUE_MILLIS)
          .ifPresent(
              oldest ->
                  LOG.warn(
                      "Network {}: the bridge's event has had no outcome for {} s, and later edits wait for it. Check that the service is running.",
                      Text.quote(oldest.getKey()),
                      (now - oldest.getValue()) / 1000));
    }
  }
}
