package dev.coppice.streams;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import dev.coppice.config.Topics;
import dev.coppice.embedded.RegistryServer;
import dev.coppice.json.Json;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What producers other than our own client, and operators' mistakes, do to a running service. */
class OtherWritersIT {
  private static final NetworkEvent ROOT = NetworkEvent.of("north", upsert("hub").withCost("10"));

  @Test
  void plainJsonNeedsNoKeyHashesAsAvroDoesAndCarriesItsTrace() {
    try (Deployment deployment = Deployment.started(2)) {
      String json =
          "{'networkId':'north','changes':[{'op':'UPSERT','nodeId':'hub','cost':1e1}]}"
              .replace('\'', '"');
      Headers trace =
          new RecordHeaders()
              .add("traceparent", "00-ab-cd-01".getBytes(UTF_8))
              .add("tracestate", "k=v".getBytes(UTF_8));
      String events = deployment.cluster.topics().events();
      for (String value : List.of(json, "{broken")) {
        deployment.produce(
            new ProducerRecord<>(
                events, 1 - Topics.home("north", 2), (byte[]) null, value.getBytes(UTF_8), trace));
      }
      await().atMost(Deployment.PATIENCE).until(() -> deployment.audit().networks().size() == 1);
      assertThat(deployment.audit().networks().get(0).historyHash())
          .isEqualTo(((Recommendation) new Network("north").apply(ROOT)).historyHash());
      deployment.cli("", "audit", "--network", "north").succeeded();
      for (String topic :
          List.of(
              deployment.cluster.topics().recommendations(),
              deployment.cluster.topics().rejections())) {
        assertThat(deployment.records(topic))
            .singleElement()
            .satisfies(outcome -> assertThat(outcome.headers()).containsExactlyElementsOf(trace));
      }
    }
  }

  @Test
  void sequencesAndRejectionsOfEveryKindSurviveARestartAndAMigration() {
    try (Deployment old = new Deployment(1, Map.of("max.nodes", "1")).start();
        Deployment wide = Deployment.started(2)) {
      old.accept(ROOT.withSequence("app", 5));
      NetworkEvent leaf =
          NetworkEvent.of("north", upsert("a").withParent("hub").withCost("1")).withEventId("big");
      old.client()
          .send(
              List.of(
                  leaf.asPart(1, 2, leaf.changes()),
                  leaf.asPart(2, 2, List.of()),
                  leaf.asPart(2, 2, List.of())));
      old.stop();
      old.deleteLocalState();
      assertThat(((Rejection) old.start().publish(ROOT.withSequence("app", 5))).reason())
          .isEqualTo("DUPLICATE");
      old.accept(ROOT);
      assertThat(old.cli(Json.line(leaf), "what-if", "--network", "north").out())
          .contains("TOO_MANY_NODES");
      assertThat(
              old.cli(Json.line(ROOT.withSequence("app", 2)), "what-if", "--network", "north")
                  .out())
          .contains("DUPLICATE");
      old.cli("", "migrate", "--to-prefix", wide.cluster.topics().prefix()).succeeded();
      assertThat(wide.audit().networks()).isEqualTo(old.audit().networks());
      assertThat(wide.audit().tally().counts())
          .containsEntry("rejections", 3L)
          .containsEntry("incompleteEvents", 0L);
      assertThat(((Rejection) wide.publish(ROOT.withSequence("app", 4))).reason())
          .isEqualTo("DUPLICATE");
    }
  }

  @Test
  void junkAmongTheOutcomesFailsTheAuditAndNoQuestion() {
    try (Deployment deployment = Deployment.started(1)) {
      deployment.accept(ROOT);
      for (String topic :
          List.of(
              deployment.cluster.topics().rejections(),
              deployment.cluster.topics().recommendations())) {
        deployment.produce(
            new ProducerRecord<>(topic, 0, "north".getBytes(UTF_8), "test".getBytes(UTF_8)));
      }
      deployment.publish(NetworkEvent.of("north", Change.remove("nowhere")));
      deployment.accept(ROOT.withEventId("after"));
      assertThat(deployment.cli("", "replay", "--network", "north").succeeded().out())
          .contains("v2 (after)");
      assertThat(deployment.cli("", "audit").out()).contains("UNREADABLE_OUTCOME");
    }
  }

  @Test
  void aRegistryThatHasLostItsSchemasIsNoForgery(@TempDir Path folder) {
    try (Deployment deployment = Deployment.started(1);
        RegistryServer empty = new RegistryServer(folder.resolve("schemas.json"), 0)) {
      deployment.accept(ROOT);
      Cli.Result audit = deployment.cli("", "audit", "--schema-registry", empty.url());
      assertThat(audit.status()).isEqualTo(3);
      assertThat(audit.out() + audit.err())
          .contains("has lost the schema")
          .doesNotContain("Audit failed");
    }
  }

  @Test
  void retentionPutOnTheEventsStopsARunningService() {
    try (Deployment deployment = Deployment.started(1)) {
      deployment.configure(deployment.cluster.topics().events(), "retention.ms", "86400000");
      assertThat(deployment.service().failure())
          .succeedsWithin(Deployment.PATIENCE)
          .asString()
          .contains("retention.ms=86400000", "--allow-expiring-events");
    }
  }
}
