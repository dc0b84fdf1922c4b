package dev.coppice.wire.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.json.Json;
import dev.coppice.wire.Outage;
import dev.coppice.wire.stores.StoreFormat;
import java.io.IOException;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * What the first start of a deployment fixed for good. It is the first record of its own topic, so
 * that every instance and every audit agrees on it even after someone adds partitions.
 *
 * @param partitions the count that decides each network's home
 * @param applicationId the Streams application that owns the state
 * @param chunks whether it began with a release that reads chunks of nodes, so that no older one
 *     runs
 */
public record DeploymentLayout(int partitions, String applicationId, boolean chunks) {
  private static final int FORMAT = 1;

  public DeploymentLayout(int partitions, String applicationId) {
    this(partitions, applicationId, false);
  }

  /** For a deployment with no stored layout. If it has state, an older release may still run. */
  public static DeploymentLayout proposal(Cluster cluster, int partitions) {
    DeploymentLayout plain = new DeploymentLayout(partitions, applicationId(cluster.settings()));
    boolean isNew = cluster.partitions(plain.changelog(StoreFormat.NODES)).isEmpty();
    return new DeploymentLayout(partitions, plain.applicationId, isNew);
  }

  /** The stored layout, or failing that the one that the topics suggest. */
  public static DeploymentLayout of(Cluster cluster) {
    return read(cluster)
        .orElseGet(
            () ->
                new DeploymentLayout(partitionsInUse(cluster), applicationId(cluster.settings())));
  }

  /** The partition count of the outputs, which clients can learn without reading the layout. */
  public static int partitionsInUse(Cluster cluster) {
    String topic = cluster.topics().recommendations();
    return cluster
        .partitions(topic)
        .orElseThrow(
            () ->
                new Outage(
                    "The topic "
                        + topic
                        + " does not exist. Start the service once ('coppice run') to create it, or check the setting topic.prefix."));
  }

  public static String applicationId(Settings settings) {
    return settings.get("application.id", settings.topics().prefix());
  }

  public static Optional<DeploymentLayout> read(Cluster cluster) {
    TopicPartition partition = new TopicPartition(cluster.topics().layout(), 0);
    if (cluster.partitions(partition.topic()).isEmpty()) {
      return Optional.empty();
    }
    try (PartitionReader cursor =
        new PartitionReader(cluster, partition, cluster.start(partition))) {
      return Optional.ofNullable(cursor.take()).map(DeploymentLayout::parse);
    }
  }

  /** The topic that backs one of the service's stores. */
  public String changelog(String store) {
    return applicationId + "-" + store + "-changelog";
  }

  /** Stores this layout unless one is stored already, and returns the one that holds. */
  public DeploymentLayout propose(Cluster cluster) {
    return read(cluster)
        .orElseGet(
            () -> {
              String json =
                  Json.MAPPER
                      .createObjectNode()
                      .put("format", FORMAT)
                      .put("partitions", partitions)
                      .put("applicationId", applicationId)
                      .put("chunks", chunks)
                      .toString();
              append(cluster, json);
              return read(cluster).orElse(this);
            });
  }

  static void append(Cluster cluster, String json) {
    try (Producer<byte[], byte[]> producer = cluster.newProducer()) {
      cluster.await(
          producer.send(
              new ProducerRecord<>(cluster.topics().layout(), 0, null, json.getBytes(UTF_8))));
    }
  }

  private static DeploymentLayout parse(ConsumerRecord<byte[], byte[]> record) {
    String problem =
        "The first record of "
            + record.topic()
            + " is not a layout of format "
            + FORMAT
            + ". Use the release of Coppice that wrote it, or a later one.";
    try {
      JsonNode json = Json.MAPPER.readTree(record.value() == null ? new byte[0] : record.value());
      if (json.path("format").asInt() != FORMAT || json.path("partitions").asInt() < 1) {
        throw new SetupException(problem);
      }
      return new DeploymentLayout(
          json.path("partitions").asInt(),
          json.path("applicationId").asText(),
          json.path("chunks").asBoolean());
    } catch (IOException e) {
      throw new SetupException(problem, e);
    }
  }
}
