package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.client.Subscription;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real PostgreSQL, Kafka Connect and Debezium feed the bridge, with the files of the example. */
@Tag("tools")
class DebeziumIT {

  @TempDir Path folder;

  @Test
  void sqlChangesThePlan() throws IOException {

    try (Deployment deployment = Deployment.started(2);
        Postgres database = new Postgres()) {
      database.execute(Files.readString(Connect.EXAMPLE.resolve("table.sql")));
      try (Connect connect = new Connect(folder, deployment, database);
          Launched bridge =
              Launched.main(
                  folder,
                  Cli.environment(deployment.settings.with("default.api.timeout.ms", "100000")),
                  "bridge",
                  "--from-topic",
                  Connect.prefix(deployment) + ".public.nodes",
                  "--network-column",
                  "network");
          Subscription north = deployment.client().subscribe("north")) {
        bridge.awaitOutput("is ready");
        awaitPlan(north, "1025.99", "house-1", "house-2", "hub", "lane");

        database.execute("UPDATE nodes SET profit = 9000.50 WHERE id = 'farm'");
        awaitPlan(north, "10026.49", "farm", "house-1", "house-2", "hub", "lane");

        database.execute("DELETE FROM nodes WHERE id = 'lane'");
        awaitPlan(north, "9000.5", "farm", "hub");
        bridge.awaitOutput("waits \\(NO_PARENT\\). Node 'house-1' names the parent 'lane'");

        database.execute(
            "UPDATE nodes SET id = 'lane', label = NULL, profit = NULL, cost = 1 WHERE id = 'farm'");
        awaitPlan(north, "1025.99", "house-1", "house-2", "hub", "lane");

        database.execute("UPDATE nodes SET network = 'south', parent = NULL WHERE id = 'house-2'");
        awaitPlan(north, "900", "house-1", "hub", "lane");
        await()
            .atMost(Deployment.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(Feed.nodes(deployment, "south"))
                        .map(Node::id)
                        .containsExactly("house-2"));

        database.execute(
            "TRUNCATE nodes; INSERT INTO nodes VALUES ('hub', NULL, 'north', 7, 1, NULL)");
        awaitPlan(north, "7", "hub");
        await()
            .atMost(Deployment.PATIENCE)
            .untilAsserted(() -> assertThat(Feed.nodes(deployment, "south")).isEmpty());
        database.execute("UPDATE nodes SET profit = 'NaN'");
        bridge.awaitOutput("holds 'NAN', which is not a number");
        assertThat(connect.launched.output()).contains("Snapshot completed");
      }
    }
  }

  private static void awaitPlan(Subscription network, String profit, String... ids) {
    await()
        .atMost(Deployment.PATIENCE)
        .pollInSameThread()
        .untilAsserted(
            () -> {
              network.poll(Duration.ofMillis(200));
              assertThat(network.plan()).containsExactly(ids);
              assertThat(network.latest().orElseThrow().profit()).isEqualTo(profit);
            });
  }
}
