package dev.coppice.history;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.Fixture;
import dev.coppice.bridge.Bridge;
import dev.coppice.config.Topics;
import dev.coppice.json.Json;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.wire.kafka.MigratedHeader;
import dev.coppice.wire.kafka.ServiceLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The data folders that releases wrote from 0.2.0 on, which every later one must open. */
class LaterFormatsIT {
  @ParameterizedTest
  @CsvSource({"format-2, 400, 6", "format-3, 5000, 8"})
  void itAuditsGoesOnAndAnswersFromItsSnapshots(
      String name, int maxNodes, int networks, @TempDir Path data) throws IOException {
    try (Fixture fixture = new Fixture(name, data, true)) {
      Deployment old = fixture.deployment;
      fixture.assertAuditsAsRecorded();
      assertThat(ServiceLimits.read(old.cluster)).contains(new ServiceLimits(2, maxNodes));
      assertThat(
              events(old).stream()
                  .map(r -> MigratedHeader.of(r.headers()))
                  .filter(Objects::nonNull))
          .map(header -> header.fate().name())
          .containsExactly("UNUSED", "USED", "USED", "REJECTED");
      goOn(fixture);
      answersWithoutTheStartOfTheTopics(fixture, networks);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-2", "format-3"})
  @Tag("slow")
  void itGoesOnFromItsChangelogs(String name, @TempDir Path data) throws IOException {
    try (Fixture fixture = new Fixture(name, data, false)) {
      goOn(fixture);
    }
  }

  @Test
  @Tag("slow")
  void chunksAndRoutedStreetsGoOn(@TempDir Path data) throws IOException {
    try (Fixture fixture = new Fixture("format-3", data, true)) {
      Deployment old = fixture.deployment;
      assertThat(old.records(old.cluster.topics().snapshots()))
          .anyMatch(r -> r.value().length == 512 << 10);
      assertThat(old.records("coppice-nodes-changelog"))
          .anyMatch(r -> r.value() != null && r.value().length > 200_000);

      Recommendation next =
          old.start().accept(NetworkEvent.of("large", upsert("n4198").withProfit("100")));
      assertThat(List.of(next.networkSize(), next.planSize())).containsExactly(4199, 14);
      assertThat(next.profit()).isEqualTo("87");

      try (Bridge bridge = Fixture.streetBridge(old)) {
        assertThat(bridge.applicationId())
            .isEqualTo(Files.readString(fixture.file("street-bridge-id.txt")).strip());
        Fixture.send(old, Fixture.STREETS, "rb", null);
        await()
            .atMost(Deployment.PATIENCE)
            .until(() -> replay(old, Fixture.ROUTED).get("cost").asInt() == 130);
      }
      assertThat(events(old))
          .filteredOn(r -> Arrays.equals(r.key(), Fixture.ROUTED.getBytes(UTF_8)))
          .last()
          .satisfies(
              r ->
                  assertThat(old.serdes.events().read(r.value(), r.headers()).changes())
                      .map(Change::nodeId)
                      .containsExactly("b"));
      old.audit();
    }
  }

  private static void goOn(Fixture fixture) throws IOException {
    Deployment old = fixture.deployment;
    partsAreRemembered(old.start());
    NetworkEvent edit = NetworkEvent.of("north", upsert("spur").withProfit("800"));
    assertThat(old.publish(edit.withSequence("survey", 7)))
        .isInstanceOfSatisfying(
            Rejection.class, r -> assertThat(r.reason()).isEqualTo("DUPLICATE"));
    Recommendation next = old.accept(edit.withSequence("survey", 8).withExpectedVersion(1));
    assertThat(next.objective()).isEqualTo(Objective.hurdle("0.12"));
    assertThat(next.nodes()).containsExactly("Mühle/7", "exchange", "school");
    assertThat(next.profit()).isEqualTo("897.5");
    theBridgeGoesOn(fixture);
    old.stop();
    // The audit works from the events, so it also shows that the stored hashes were read.
    assertThat(audit(fixture, "midway.txt").get("pending").asInt()).isZero();
    assertThat(audit(fixture, "midway.txt", "--resume").get("records").asInt())
        .isEqualTo(fixture.file("").endsWith("format-2") ? 12 : 13);
    assertThat(audit(fixture, "audit.jsonl", "--resume").get("records").asInt()).isEqualTo(6);
  }

  /** Parts are remembered for an hour of log time, so these records get the time of the last. */
  private static void partsAreRemembered(Deployment old) {
    String topic = old.cluster.topics().events();
    List<ConsumerRecord<byte[], byte[]>> events = events(old);
    long then = events.stream().mapToLong(ConsumerRecord::timestamp).max().orElseThrow();
    old.configure(topic, "message.timestamp.type", "CreateTime");
    ConsumerRecord<byte[], byte[]> settled =
        events.stream()
            .filter(r -> r.key() != null && new String(r.key(), UTF_8).equals("whole"))
            .reduce((first, last) -> last)
            .orElseThrow();
    old.produce(new ProducerRecord<>(topic, null, then, settled.key(), settled.value()));
    NetworkEvent rest =
        NetworkEvent.of("half")
            .withEventId("half")
            .withSequence("loader", 1)
            .asPart(2, 2, List.of(upsert("lane").withParent("hub").withProfit("9").withCost("1")));
    ProducerRecord<byte[], byte[]> second =
        new ProducerRecord<>(topic, null, then, "half".getBytes(UTF_8), old.encode(rest));
    second.headers().add(Topics.UPLOAD_HEADER, "first-try".getBytes(UTF_8));
    old.produce(second);
    old.audit();
    old.configure(topic, "message.timestamp.type", "LogAppendTime");
    assertThat(replay(old, "half").get("nodes"))
        .map(JsonNode::asText)
        .containsExactly("hub", "lane");
    assertThat(old.records(old.cluster.topics().rejections()))
        .map(r -> old.serdes.rejections().read(r.value(), r.headers()))
        .map(r -> r.networkId() + " " + r.reason())
        .containsExactlyInAnyOrder("moved UNKNOWN_PARENT", "north DUPLICATE", "whole DUPLICATE");
  }

  /** One edit shows that it has its rows, and knows the outcome that it was waiting for. */
  private static void theBridgeGoesOn(Fixture fixture) throws IOException {
    Deployment old = fixture.deployment;
    try (Bridge bridge = Fixture.bridge(old)) {
      assertThat(bridge.applicationId())
          .isEqualTo(Files.readString(fixture.file("bridge-id.txt")).strip());
      // It is from before the stored truncation.
      Fixture.sendToTable(
          old,
          "stale",
          "{\"before\":null,\"after\":{\"id\":\"stale\",\"parent\":\"hub\",\"profit\":99,\"cost\":1},\"op\":\"c\",\"ts_ms\":999}");
      Fixture.sendRow(old, "late", "hub", 0, 1);
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> replay(old, Fixture.BRIDGED).get("version").asInt() == 3);
    }
    assertThat(replay(old, Fixture.BRIDGED).get("nodes"))
        .map(JsonNode::asText)
        .containsExactly("hub", "lane", "late", "waiting");
    assertThat(
            events(old).stream()
                .filter(r -> r.key() != null && new String(r.key(), UTF_8).equals(Fixture.BRIDGED)))
        .map(r -> old.serdes.events().read(r.value(), r.headers()))
        .last()
        .satisfies(
            edit ->
                assertThat(edit.changes()).map(Change::nodeId).containsExactly("late", "waiting"));
  }

  private static void answersWithoutTheStartOfTheTopics(Fixture fixture, int networks)
      throws IOException {
    Deployment old = fixture.deployment;
    Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
    for (JsonNode cut : Json.MAPPER.readTree(fixture.file("cut.json").toFile()).get("partitions")) {
      cuts.put(
          new TopicPartition(cut.get("topic").asText(), cut.get("partition").asInt()),
          RecordsToDelete.beforeOffset(cut.get("offset").asLong()));
    }
    old.cluster.await(old.cluster.admin().deleteRecords(cuts).all());
    assertThat(old.cli("", "replay", "--network", "town", "--from-start").err())
        .contains("HISTORY_DELETED");
    List<JsonNode> heads =
        fixture.recordedAudit().stream().filter(line -> line.has("historyHash")).toList();
    assertThat(heads).hasSize(networks);
    for (JsonNode head : heads) {
      assertThat(
              replay(
                      old,
                      head.get("networkId").asText(),
                      "--to-version",
                      head.get("version").asText())
                  .get("historyHash"))
          .isEqualTo(head.get("historyHash"));
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> events(Deployment old) {
    return old.records(old.cluster.topics().events());
  }

  private static JsonNode audit(Fixture fixture, String checkpoint, String... more) {
    return ask(
        fixture.deployment,
        List.of("audit", "--checkpoint", fixture.file(checkpoint).toString()),
        more);
  }

  private static JsonNode replay(Deployment old, String networkId, String... more) {
    return ask(old, List.of("replay", "--network", networkId), more);
  }

  private static JsonNode ask(Deployment old, List<String> command, String... more) {
    String[] words =
        Stream.of(command, List.of(more), List.of("--format", "json"))
            .flatMap(List::stream)
            .toArray(String[]::new);
    return old.cli("", words).succeeded().lastJson();
  }
}
