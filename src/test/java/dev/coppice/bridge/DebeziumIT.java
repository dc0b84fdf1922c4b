package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.client.Subscription;
import dev.coppice.config.Setting;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real PostgreSQL, Kafka Connect and Debezium feed the bridge, with the files of the example. */
@Tag("tools")
class DebeziumIT {
  private static final Path EXAMPLE = Path.of("examples", "debezium").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void sqlChangesThePlan() throws IOException {
    assertThat(EXAMPLE.resolve("target/lib"))
        .as("run mvn -f examples/debezium/pom.xml package")
        .isDirectory();
    try (Deployment deployment = Deployment.started(2);
        Postgres database = new Postgres()) {
      database.execute(Files.readString(EXAMPLE.resolve("table.sql")));
      try (Launched connect = connect(deployment, database);
          Launched bridge =
              Launched.main(
                  folder,
                  Cli.environment(deployment.settings.with("default.api.timeout.ms", "100000")),
                  "bridge",
                  "--from-topic",
                  "db.public.nodes",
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
        assertThat(connect.process().isAlive()).as(connect.output()).isTrue();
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

  private Launched connect(Deployment deployment, Postgres database) throws IOException {
    return new Launched(
        folder,
        Map.of(),
        List.of(
            Launched.JAVA,
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            EXAMPLE.resolve("target/lib") + "/*",
            "org.apache.kafka.connect.cli.ConnectStandalone",
            copy(
                "worker.properties",
                "bootstrap.servers=" + deployment.settings.get(Setting.BOOTSTRAP_SERVERS),
                "listeners=http://127.0.0.1:0",
                "offset.storage.file.filename=offsets"),
            copy("connector.properties", "database.port=" + database.port)));
  }

  /** A file of the example, with lines added that override its addresses. */
  private String copy(String name, String... overrides) throws IOException {
    return Files.writeString(
            folder.resolve(name),
            Files.readString(EXAMPLE.resolve(name)) + String.join("\n", overrides))
        .toString();
  }
}
