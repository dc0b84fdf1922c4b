package dev.coppice.wire.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.json.Json;
import dev.coppice.network.model.Rules;
import java.io.IOException;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the running service that commands need to know. Each start that changes them adds
 * a record to the layout topic, after the {@link DeploymentLayout}.
 */
public record ServiceLimits(int rulesVersion, int maxNodes) {
  /** The latest, or empty if only a release that announces nothing has run. */
  public static Optional<ServiceLimits> read(Cluster cluster) {
    TopicPartition log = new TopicPartition(cluster.topics().layout(), 0);
    ServiceLimits latest = null;
    if (cluster.partitions(log.topic()).isPresent()) {
      try (PartitionReader reader = new PartitionReader(cluster, log, cluster.start(log))) {
        for (ConsumerRecord<byte[], byte[]> record = reader.take();
            record != null;
            record = reader.take()) {
          ServiceLimits found = parse(record.value());
          latest = found != null ? found : latest;
        }
      }
    }
    return Optional.ofNullable(latest);
  }

  /** The rules that the service would judge an event by now. */
  public static Rules rules(Cluster cluster) {
    return read(cluster)
        .map(limits -> new Rules(limits.maxNodes, Rules.DEFAULT.wholePlanNodes()))
        .orElse(Rules.DEFAULT);
  }

  public void announce(Cluster cluster) {
    if (!read(cluster).equals(Optional.of(this))) {
      DeploymentLayout.append(cluster, Json.line(this));
    }
  }

  private static @Nullable ServiceLimits parse(byte @Nullable [] value) {
    try {
      JsonNode json = Json.MAPPER.readTree(value == null ? new byte[0] : value);
      return json.path("maxNodes").asInt() > 0
          ? new ServiceLimits(json.path("rulesVersion").asInt(), json.path("maxNodes").asInt())
          : null;
    } catch (IOException notOurs) {
      return null;
    }
  }
}
