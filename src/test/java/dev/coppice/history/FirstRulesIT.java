package dev.coppice.history;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.Deployment;
import dev.coppice.Fixture;
import dev.coppice.cli.Cli;
import dev.coppice.network.NetworkEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A history of the first release, made of records that today's rules would judge differently. */
class FirstRulesIT {
  @Test
  void itAuditsReplaysMigratesAndGoesOnUnderTheNewRules(@TempDir Path data) throws IOException {
    try (Fixture fixture = new Fixture("format-1-edge-cases", data, true)) {
      Deployment old = fixture.deployment;
      fixture.assertAuditsAsRecorded();
      List<JsonNode> recorded =
          new Cli.Result(0, Files.readString(fixture.file("outcomes.jsonl")), "").json();
      for (JsonNode outcome : recorded) {
        if (outcome.has("version")) {
          ObjectNode replayed =
              (ObjectNode)
                  old.cli(
                          "",
                          "replay",
                          "--network",
                          outcome.get("networkId").asText(),
                          "--to-version",
                          outcome.get("version").asText(),
                          "--format",
                          "json")
                      .succeeded()
                      .lastJson();
          assertThat(replayed.remove("rulesVersion").asInt()).isEqualTo(1);
          assertThat(replayed).isEqualTo(outcome);
        }
      }
      String checkpoint = fixture.file("audit.jsonl").toString();
      try (Deployment wide =
          new Deployment(
                  old.settings
                      .with("topic.prefix", "wide")
                      .with("topic.partitions", "3")
                      .with("state.dir", data.resolve("wide").toString()))
              .start()) {
        old.cli("", "migrate", "--to-prefix", "wide").succeeded();
        assertThat(wide.audit().tally().counts())
            .containsEntry("recommendations", 10L)
            .containsEntry("rejections", 9L)
            .containsEntry("incompleteEvents", 2L);
        wide.cli("", "audit", "--checkpoint", checkpoint).succeeded();
        assertThat(wide.accept(secondHalf()).nodes()).containsExactly("hub", "lane");
      }

      // The half-done upload is completed at its own time, before it counts as abandoned.
      old.configure(old.cluster.topics().events(), "message.timestamp.type", "CreateTime");
      List<ConsumerRecord<byte[], byte[]>> events = old.records(old.cluster.topics().events());
      long then = events.stream().mapToLong(ConsumerRecord::timestamp).max().orElseThrow();
      old.start()
          .produce(
              new ProducerRecord<>(
                  old.cluster.topics().events(),
                  0,
                  then,
                  "half".getBytes(UTF_8),
                  old.encode(secondHalf())));
      events.forEach(
          r ->
              old.produce(
                  new ProducerRecord<>(r.topic(), r.partition(), then, r.key(), r.value())));
      await().atMost(Deployment.PATIENCE).until(() -> old.audit().networks().size() == 15);
      assertThat(
              Stream.of("decimal", "double", "retry", "limit", "half")
                  .map(
                      id ->
                          old.cli("", "solve", "--network", id, "--hurdle", "0", "--format", "json")
                              .succeeded()
                              .lastJson()
                              .get("profit")
                              .asText()))
          .containsExactly("125.99", "0.1", "2", "127", "10");
      assertThat(
              old.cli(
                      "",
                      "watch",
                      "--rejections",
                      "--from-beginning",
                      "--max",
                      "12",
                      "--timeout",
                      "120",
                      "--format",
                      "json")
                  .json())
          .filteredOn(r -> r.get("rulesVersion").asInt() == 2)
          .map(r -> r.get("networkId").asText() + " " + r.get("reason").asText())
          .contains("guard VERSION_CONFLICT", "twice INCOMPATIBLE_SCHEMA", "retry DUPLICATE");

      old.cli("", "audit", "--checkpoint", checkpoint).succeeded();
    }
  }

  private static NetworkEvent secondHalf() {
    return NetworkEvent.of("half")
        .withEventId("half")
        .asPart(2, 2, List.of(upsert("lane").withParent("hub").withProfit("9").withCost("1")));
  }
}
