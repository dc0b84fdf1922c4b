package dev.coppice.history.audit;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Diverged;
import dev.coppice.history.Progress;
import dev.coppice.network.Model;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.Rejection;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Honest histories, with everything in them that could be mistaken for a fault. */
class AuditIT {
  private static final NetworkEvent ROOT = NetworkEvent.of("north", upsert("hub").withCost("10"));

  @Test
  @Tag("slow")
  void passesAgainAndAgainWhileTheServiceIsBusy() {
    try (Deployment deployment = Deployment.started(2)) {
      deployment.accept(ROOT);
      CompletableFuture<Void> load =
          CompletableFuture.runAsync(
              () -> {
                Model model = new Model();
                RandomEvents events = new RandomEvents("south", model, 1, 30, 4, false);
                for (int i = 0; i < 1200; i++) {
                  NetworkEvent event = events.next();
                  model.apply(event);
                  deployment.produce(
                      i % 10 == 0 ? 1 - Topics.home("south", 2) : Topics.home("south", 2),
                      "south",
                      deployment.encode(event));
                }
              });
      DeploymentTopics logs = DeploymentTopics.of(deployment.cluster);
      List<Checkpoint> earlier = List.of();
      while (!load.isDone()) {
        earlier = new Audit(logs, null, false, earlier).run(Progress.NONE).networks();
      }
      load.join();
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(deployment.audit().tally().counts())
                      .containsEntry("records", 1321L)
                      .containsEntry("passedOn", 120L));
    }
  }

  @Test
  void theVerdictNeedsNoneOfTheServicesSettingsAndWritesNothing() {
    try (Deployment deployment = new Deployment(1, Map.of())) {
      deployment.start(deployment.settings.with("max.nodes", "2").with("whole.plan.nodes", "1"));
      assertThat(deployment.accept(ROOT).nodes()).containsExactly("hub");
      assertThat(deployment.accept(leaf("a")).nodes()).isNull();
      assertThat(((Rejection) deployment.publish(leaf("b"))).limit()).isEqualTo(2);
      deployment.stop();
      assertThat(deployment.start().accept(leaf("b")).nodes()).hasSize(3);
      deployment.stop();
      List<Object> before = footprint(deployment);
      Map<String, String> environment =
          Cli.environment(
              deployment
                  .settings
                  .with("max.nodes", "1")
                  .with("group.id", "auditor")
                  .with("application.id", "other"));
      assertThat(Cli.run(environment, "", "audit").succeeded().out()).contains("v3  \"north\"");
      Cli.run(environment, "", "replay", "--network", "north").succeeded();
      assertThat(footprint(deployment)).isEqualTo(before);
    }
  }

  @Test
  void abortedRecordsAndSchemasRegisteredTooLateAreAccountedFor() throws Exception {
    try (Deployment deployment = Deployment.started(1);
        KafkaProducer<byte[], byte[]> aborter =
            new KafkaProducer<>(
                Map.of(
                    "bootstrap.servers",
                    deployment.settings.get("bootstrap.servers", ""),
                    "transactional.id",
                    "aborter"),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
      deployment.accept(ROOT);
      aborter.initTransactions();
      aborter.beginTransaction();
      for (String topic : deployment.cluster.topics().partitioned()) {
        deployment.cluster.await(
            aborter.send(
                new ProducerRecord<>(
                    topic, "north".getBytes(UTF_8), deployment.encode(leaf("ghost")))));
      }
      aborter.abortTransaction();
      byte[] early = deployment.encode(leaf("early"));
      int nextId = register(deployment, "Probe") + 1;
      deployment.produce(0, "north", ByteBuffer.wrap(early).putInt(1, nextId).array());
      assertThat(deployment.accept(leaf("a")).nodes()).containsExactly("a", "hub");
      assertThat(register(deployment, "Late")).isEqualTo(nextId);
      assertThat(deployment.audit().tally().counts())
          .containsEntry("records", 3L)
          .containsEntry("unknownSchemas", 1L);
    }
  }

  @Test
  void aCopyThatWasPassedOnTwiceIsNamed() {
    try (Deployment deployment = Deployment.started(2)) {
      int home = Topics.home("north", 2);
      deployment.produce(1 - home, "north", deployment.encode(ROOT));
      await().atMost(Deployment.PATIENCE).until(() -> deployment.audit().networks().size() == 1);
      ConsumerRecord<byte[], byte[]> copy =
          deployment.records(deployment.cluster.topics().events()).stream()
              .filter(r -> r.partition() == home)
              .findFirst()
              .orElseThrow();
      deployment.produce(
          new ProducerRecord<>(copy.topic(), home, copy.key(), copy.value(), copy.headers()));
      assertThat(deployment.accept(ROOT).version()).isEqualTo(3);
      assertThatThrownBy(deployment::audit)
          .isInstanceOf(Diverged.class)
          .hasMessageStartingWith("WRONG_PASS_ON");
    }
  }

  /** Registers the event schema with one more property, which makes it a new one. */
  private static int register(Deployment deployment, String mark) throws Exception {
    ObjectMapper json = new ObjectMapper();
    ObjectNode schema =
        json.readValue(new File("schemas/NetworkEvent.avsc"), ObjectNode.class).put("mark", mark);
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(
                    deployment.settings.get("schema.registry.url", "") + "/subjects/late/versions"))
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    json.createObjectNode().put("schema", schema.toString()).toString()))
            .build();
    return json.readTree(
            HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
        .path("id")
        .asInt();
  }

  private static List<Object> footprint(Deployment deployment) {
    List<Object> footprint = new ArrayList<>();
    deployment
        .cluster
        .topics()
        .partitioned()
        .forEach(topic -> footprint.add(deployment.cluster.end(new TopicPartition(topic, 0))));
    footprint.add(deployment.cluster.await(deployment.cluster.admin().listTopics().names()));
    footprint.add(
        deployment.cluster.await(deployment.cluster.admin().listGroups().all()).stream()
            .map(group -> group.groupId())
            .sorted()
            .toList());
    return footprint;
  }

  private static NetworkEvent leaf(String id) {
    return NetworkEvent.of("north", upsert(id).withParent("hub").withProfit("5").withCost("1"));
  }
}
