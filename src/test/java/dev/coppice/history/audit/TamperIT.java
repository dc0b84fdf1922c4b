package dev.coppice.history.audit;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import dev.coppice.history.Divergence.Kind;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plants one fault at a time in a copy of a real history. */
class TamperIT {
  private static final List<NetworkEvent> EVENTS =
      List.of(
          event("e1", upsert("hub").withCost("10")),
          event("e2", upsert("a").withParent("hub").withProfit("9").withCost("1")),
          event("e3", upsert("b").withParent("hub").withProfit("8").withCost("1")),
          event("e4", upsert("a").withLabel("Mill Lane")),
          event("e5", upsert("b").withProfit("0")),
          event("bad", Change.remove("nowhere")),
          event("e6", upsert("hub").withProfit("1")));

  @TempDir static Path folder;
  private static Deployment source;
  private static Forgery original;

  @BeforeAll
  static void record() throws IOException {
    source = Deployment.started(1);
    EVENTS.forEach(source::publish);
    source.stop();
    original = new Forgery(source);
    for (String format : List.of("text", "json")) {
      Files.writeString(
          folder.resolve(format), source.cli("", "audit", "--format", format).succeeded().out());
    }
  }

  @AfterAll
  static void close() {
    source.close();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(
            "an edited label",
            Kind.EDITED_EVENT,
            4,
            3,
            f -> edit(f, 3, event("e4", upsert("a").withLabel("Mile Lane")))),
        fault(
            "an edited amount",
            Kind.WRONG_OUTCOME,
            2,
            1,
            f ->
                edit(
                    f,
                    1,
                    event("e2", upsert("a").withParent("hub").withProfit("7").withCost("1")))),
        fault("a dropped event", Kind.DROPPED_EVENT, 4, 3, f -> f.events.remove(3)),
        fault("a dropped last event", Kind.DROPPED_EVENT, 6, 6, f -> f.events.remove(6)),
        fault(
            "two swapped events", Kind.SWAPPED_EVENTS, 3, 2, f -> Collections.swap(f.events, 2, 3)),
        fault("a forged recommendation", Kind.WRONG_OUTCOME, 3, 2, TamperIT::forge),
        fault(
            "a missing recommendation",
            Kind.MISSING_OUTCOME,
            3,
            2,
            f -> f.recommendations.remove(2)),
        fault(
            "a missing last recommendation",
            Kind.MISSING_OUTCOME,
            6,
            6,
            f -> f.recommendations.remove(5)),
        fault(
            "a doubled recommendation",
            Kind.DOUBLED_OUTCOME,
            3,
            2,
            f -> f.recommendations.add(3, f.recommendations.get(2))),
        fault(
            "a doubled last recommendation",
            Kind.DOUBLED_OUTCOME,
            6,
            6,
            f -> f.recommendations.add(f.recommendations.get(5))),
        fault("a missing rejection", Kind.MISSING_OUTCOME, 5, 5, f -> f.rejections.clear()),
        fault(
            "a doubled rejection",
            Kind.DOUBLED_OUTCOME,
            6,
            5,
            f -> f.rejections.add(f.rejections.get(0))),
        fault("a stale plans entry", Kind.STALE_PLAN_ENTRY, 6, 2, f -> f.plans.remove(3)),
        fault("a missing plans entry", Kind.STALE_PLAN_ENTRY, 6, 3, f -> f.plans.remove(1)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void theAuditNames(String name, Kind kind, long version, long offset, Consumer<Forgery> tamper) {
    Forgery forgery = new Forgery(original);
    tamper.accept(forgery);
    try (Deployment copy = forgery.plant()) {
      Cli.Result result = copy.cli("", "audit", "--format", "json");
      JsonNode report = result.lastJson();
      assertThat(result.status()).isEqualTo(1);
      assertThat(
              List.of(
                  report.path("kind").asText(),
                  report.path("networkId").asText(),
                  report.path("version").asLong(),
                  report.path("offset").asLong()))
          .as(result.out())
          .containsExactly(kind.name(), "north", version, offset);
      assertThat(report.path("expected").asText())
          .isNotEmpty()
          .isNotEqualTo(report.path("found").asText());
      assertThat(copy.cli("", "audit", "--network", "north").out())
          .startsWith("Audit failed. " + kind);
    }
  }

  @Test
  void anUntouchedCopyPassesAgainstEitherFormOfCheckpoint() {
    try (Deployment copy = new Forgery(original).plant()) {
      for (String format : List.of("text", "json")) {
        assertThat(
                copy.cli(
                        "",
                        "audit",
                        "--format",
                        "json",
                        "--checkpoint",
                        folder.resolve(format).toString())
                    .succeeded()
                    .lastJson()
                    .path("checkpoints")
                    .asInt())
            .isEqualTo(1);
      }
    }
  }

  @Test
  void aCutOffTailPassesAloneButNotAgainstACheckpoint() throws IOException {
    Forgery forgery = new Forgery(original);
    forgery.events.remove(6);
    forgery.recommendations.remove(5);
    try (Deployment copy = forgery.plant()) {
      copy.cli("", "audit").succeeded();
      Cli.Result result = copy.cli("", "audit", "--checkpoint", folder.resolve("text").toString());
      assertThat(result.status()).isEqualTo(1);
      assertThat(result.out()).contains("CUT_OFF", "ends at version 5");
      Path partial =
          Files.write(
              folder.resolve("partial"), Files.readAllLines(folder.resolve("json")).subList(1, 2));
      assertThat(copy.cli("", "audit", "--checkpoint", partial.toString()).err())
          .contains("not the whole output");
    }
  }

  @Test
  void aWhollyRewrittenHistoryFailsAgainstACheckpoint() {
    try (Deployment rewritten = Deployment.started(1)) {
      EVENTS.forEach(
          event -> rewritten.publish(event.eventId().equals("e4") ? event("e4") : event));
      rewritten.cli("", "audit").succeeded();
      assertThat(
              rewritten.cli("", "audit", "--checkpoint", folder.resolve("json").toString()).out())
          .startsWith("Audit failed. REWRITTEN");
    }
  }

  @Test
  void eventsThatTheServiceHasNotReachedArePending() {
    Forgery forgery = new Forgery(original);
    forgery.recommendations.remove(5);
    forgery.rejections.clear();
    forgery.pending = 2;
    try (Deployment copy = forgery.plant()) {
      assertThat(
              copy.cli("", "audit", "--format", "json")
                  .succeeded()
                  .lastJson()
                  .path("pending")
                  .asInt())
          .isEqualTo(2);
      assertThat(
              copy.cli("", "replay", "--network", "north", "--format", "json")
                  .succeeded()
                  .lastJson()
                  .path("version")
                  .asInt())
          .isEqualTo(5);
    }
  }

  @Test
  void aHistoryWhoseStartIsDeletedIsRefusedByName() {
    try (Deployment copy = new Forgery(original).plant()) {
      String events = copy.cluster.topics().events();
      copy.cluster.await(
          copy.cluster
              .admin()
              .deleteRecords(Map.of(new TopicPartition(events, 0), RecordsToDelete.beforeOffset(1)))
              .all());
      assertThat(copy.cli("", "audit").out()).contains("HISTORY_DELETED", events);
      Cli.Result replay = copy.cli("", "replay", "--network", "north");
      assertThat(replay.status()).isEqualTo(1);
      assertThat(replay.err()).contains("HISTORY_DELETED", events, "north");
    }
  }

  private static Arguments fault(
      String name, Kind kind, long version, long offset, Consumer<Forgery> tamper) {
    return arguments(name, kind, version, offset, tamper);
  }

  private static void edit(Forgery forgery, int index, NetworkEvent event) {
    forgery.events.set(index, forgery.events.get(index).withValue(source.encode(event)));
  }

  private static void forge(Forgery forgery) {
    Forgery.Entry entry = forgery.recommendations.get(2);
    Recommendation real = source.serdes.recommendations().read(entry.value(), entry.headers());
    Recommendation forged = real.withLists(real.added(), List.of("a"), real.nodes(), 1, 1);
    forgery.recommendations.set(
        2, entry.withValue(source.serdes.recommendations().write(forged, new RecordHeaders())));
  }

  private static NetworkEvent event(String eventId, Change... changes) {
    return NetworkEvent.of("north", changes).withEventId(eventId);
  }
}
