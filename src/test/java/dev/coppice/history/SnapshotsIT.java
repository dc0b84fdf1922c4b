package dev.coppice.history;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.client.Subscription;
import dev.coppice.config.Topics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service's own snapshots on a real broker, and the commands that rest on them. */
class SnapshotsIT {
  private static final String TOWN = "examples/fibre-town.csv";

  @Test
  void aNightlyImportIsSmallAndQuestionsOutliveTheStartOfTheTopics(@TempDir Path folder)
      throws IOException {
    try (Deployment deployment = Deployment.started(1)) {
      Topics topics = deployment.cluster.topics();
      Path edited =
          Files.writeString(
              folder.resolve("edited.csv"),
              Files.readString(Path.of(TOWN)) + "annex,dairy,9000,10,,,\n");
      for (String file : List.of(TOWN, TOWN, edited.toString())) {
        deployment.cli("", "import", file, "--network", "town").succeeded();
      }
      assertThat(deployment.records(topics.events()))
          .map(r -> deployment.serdes.events().read(r.value(), r.headers()).changes().size())
          .containsExactly(305, 0, 1);
      assertThat(
              deployment
                  .cli(
                      "",
                      "explain",
                      "--network",
                      "town",
                      "--node",
                      "dairy",
                      "--to-version",
                      "2",
                      "--format",
                      "json")
                  .succeeded()
                  .lastJson()
                  .get("inPlan")
                  .asBoolean())
          .isFalse();
      Path checkpoint =
          Files.writeString(
              folder.resolve("checkpoint"), deployment.cli("", "audit").succeeded().out());

      // A small edit after the first snapshot does not make another one due.
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> !deployment.records(topics.index()).isEmpty());
      Recommendation edit =
          deployment.accept(NetworkEvent.of("town", upsert("annex").withProfit("9500")));
      assertThat(
              deployment
                  .cli(
                      "",
                      "audit",
                      "--checkpoint",
                      checkpoint.toString(),
                      "--resume",
                      "--format",
                      "json")
                  .succeeded()
                  .lastJson()
                  .get("records")
                  .asInt())
          .isEqualTo(1);

      // So only the service's own state can stand in for what is deleted now.
      TopicPartition events = new TopicPartition(topics.events(), 0);
      deployment.cluster.await(
          deployment
              .cluster
              .admin()
              .deleteRecords(Map.of(events, RecordsToDelete.beforeOffset(4)))
              .all());
      await()
          .atMost(Deployment.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(
                          deployment
                              .cli("", "solve", "--network", "town", "--format", "json")
                              .succeeded()
                              .lastJson()
                              .get("profit")
                              .asText())
                      .isEqualTo(edit.profit()));
      deployment.accept(NetworkEvent.of("town", upsert("annex").withProfit("9600")));
      for (JsonNode cut :
          deployment
              .cli("", "snapshot", "--format", "json")
              .succeeded()
              .lastJson()
              .get("partitions")) {
        deployment.cluster.await(
            deployment
                .cluster
                .admin()
                .deleteRecords(
                    Map.of(
                        new TopicPartition(cut.get("topic").asText(), 0),
                        RecordsToDelete.beforeOffset(cut.get("offset").asLong())))
                .all());
      }
      Recommendation last =
          deployment.accept(NetworkEvent.of("town", upsert("annex").withProfit("0")));
      deployment.stop();
      try (Subscription subscription = deployment.client().subscribe("town")) {
        assertThat(subscription.latest()).contains(last);
        assertThat(subscription.plan()).containsExactlyElementsOf(last.nodes());
      }
      assertThat(
              deployment
                  .cli("", "replay", "--network", "town", "--node", "annex")
                  .succeeded()
                  .out())
          .contains("left at v6");
      assertThat(
              deployment
                  .cli("", "replay", "--network", "town", "--node", "annex", "--to-version", "3")
                  .err())
          .contains("HISTORY_DELETED");
      assertThat(deployment.cli("", "audit").succeeded().out())
          .contains("v6  \"town\"", "Not checked: Partition 0 before offset 5");
      assertThat(deployment.cli("", "replay", "--network", "town", "--from-start").err())
          .contains("HISTORY_DELETED");
    }
  }
}
