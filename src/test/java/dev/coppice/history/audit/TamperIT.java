package dev.coppice.history.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands say of a copy of a real history that has been tampered with. */
class TamperIT {
  @TempDir static Path folder;
  private static Deployment source;
  private static Forgery original;

  @BeforeAll
  static void record() throws IOException {
    source = Deployment.started(1);
    TamperTest.EVENTS.forEach(source::publish);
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

  @Test
  void aFailedAuditReportsTheFaultInBothFormats() {
    Forgery forgery = new Forgery(original);
    forgery.recommendations.remove(2);
    try (Deployment copy = forgery.plant()) {
      Cli.Result result = copy.cli("", "audit", "--format", "json");
      assertThat(result.status()).isEqualTo(1);
      assertThat(
              Stream.of("kind", "networkId", "version", "offset", "found")
                  .map(field -> result.lastJson().path(field).asText()))
          .containsExactly("MISSING_OUTCOME", "north", "3", "2", "no outcome");
      assertThat(copy.cli("", "audit", "--network", "north").out())
          .startsWith("Audit failed. MISSING_OUTCOME");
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
      TamperTest.EVENTS.forEach(
          event ->
              rewritten.publish(event.eventId().equals("e4") ? TamperTest.event("e4") : event));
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
}
