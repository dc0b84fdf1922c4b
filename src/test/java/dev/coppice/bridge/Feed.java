package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.config.Setting;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.NetworkReplay;
import dev.coppice.history.Progress;
import dev.coppice.json.Json;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.SchemaResolver;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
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
    sendBytes(
        key == null ? null : key.getBytes(UTF_8), value == null ? null : value.getBytes(UTF_8));
  }

  void sendBytes(byte[] key, byte[] value) {
    var unused = producer.send(new ProducerRecord<>(topic, key, value));
  }

  /** Registers a record of these fields for the topic's keys or values, and returns its writer. */
  Function<List<Object>, byte[]> avro(String side, String... fields)
      throws IOException, InterruptedException {
    String text =
        ("{'type': 'record', 'name': '" + side + "', 'fields': [" + String.join(",", fields) + "]}")
            .replace('\'', '"');
    URI subject =
        URI.create(
            deployment.settings.get(Setting.SCHEMA_REGISTRY_URL)
                + "/subjects/"
                + topic
                + "-"
                + side
                + "/versions");
    HttpRequest request =
        HttpRequest.newBuilder(subject)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(Json.line(Map.of("schema", text))))
            .build();
    int id =
        Json.MAPPER
            .readTree(
                HttpClient.newHttpClient()
                    .send(request, HttpResponse.BodyHandlers.ofString())
                    .body())
            .required("id")
            .asInt();
    Schema schema = new Schema.Parser().parse(text);
    return values -> {
      GenericRecord record = new GenericData.Record(schema);
      IntStream.range(0, values.size()).forEach(i -> record.put(i, values.get(i)));
      byte[] body = SchemaResolver.toBytes(record);
      return ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(id).put(body).array();
    };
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
        .ignoreException(Outage.class)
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
