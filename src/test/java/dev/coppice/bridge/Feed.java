package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.bridge.feed.TableOptions;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.json.Json;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A table's topic beside a deployment, written as Debezium would, and the networks that result. */
final class Feed implements AutoCloseable {
  static final TableOptions BY_COLUMN =
      new TableOptions(
          null,
          "network",
          Map.of(),
          List.of(),
          null,
          null,
          null,
          BigDecimal.ONE,
          BigDecimal.ONE,
          false);

  final Deployment deployment;
  final String topic;
  private final Producer<byte[], byte[]> producer;

  Feed(Deployment deployment) {
    this.deployment = deployment;
    topic = deployment.cluster.topics().prefix() + ".public.nodes";
    deployment.cluster.await(
        deployment.cluster.admin().createTopics(List.of(new NewTopic(topic, 3, (short) 1))).all());
    producer = deployment.cluster.newProducer();
  }

  /** Even keys go in an envelope, and odd ones flattened. */
  void send(RandomTable.Edit edit) {
    String key = "{\"pk\":" + edit.key() + "}";
    if (edit.entry() == null) {
      send(key, "{\"before\":" + key + ",\"after\":null,\"op\":\"d\"}");
      send(key, null);
      return;
    }
    Node node = edit.entry().node();
    String row =
        Json.MAPPER
            .createObjectNode()
            .put("id", node.id())
            .put("parent", node.parentId())
            .put("network", edit.entry().network())
            .put("profit", node.profit() == 0 ? null : Amounts.format(node.profit()))
            .put("cost", Amounts.format(node.cost()))
            .put("pin", node.pin() == Pin.NONE ? null : node.pin().name())
            .put("label", node.label())
            .put("x", node.x())
            .put("y", node.y())
            .toString();
    send(key, edit.key() % 2 == 0 ? "{\"before\":null,\"after\":" + row + ",\"op\":\"u\"}" : row);
  }

  void send(String key, String value) {
    var unused =
        producer.send(
            new ProducerRecord<>(
                topic,
                key == null ? null : key.getBytes(UTF_8),
                value == null ? null : value.getBytes(UTF_8)));
  }

  /** A network's nodes, as its history gives them. */
  static Set<Node> nodes(Deployment deployment, String networkId) {
    try (NetworkReplay replay =
        new NetworkReplay(DeploymentTopics.of(deployment.cluster), networkId, Progress.NONE)) {
      replay.advance(Long.MAX_VALUE, Long.MAX_VALUE);
      return RandomTable.comparable(replay.network().nodes());
    }
  }

  void awaitEqual(RandomTable table, String description) {
    await()
        .atMost(Deployment.PATIENCE)
        .pollInterval(Duration.ofMillis(300))
        .untilAsserted(
            () ->
                RandomTable.NETWORKS.forEach(
                    id ->
                        assertThat(nodes(deployment, id))
                            .as("%s, %s", id, description)
                            .isEqualTo(table.reached(id))));
  }

  /** Everything in the events topic, with parts apart. */
  List<NetworkEvent> events() {
    return deployment.records(deployment.cluster.topics().events()).stream()
        .map(record -> deployment.serdes.events().read(record.value(), record.headers()))
        .toList();
  }

  @Override
  public void close() {
    producer.close();
    deployment.close();
  }
}
