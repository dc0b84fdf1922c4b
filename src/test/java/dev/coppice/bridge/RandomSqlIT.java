package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.wire.Outage;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random SQL against real PostgreSQL and Debezium, with each kind of upset once, in a random order.
 * When things are quiet, each network is what {@code solve} reads from the dumped table, or the
 * bridge reports that it is not. {@code -Dcoppice.seed} gives other runs.
 */
@Tag("tools")
class RandomSqlIT {
  private enum Upset {
    COLUMNS_COME_AND_GO,
    KEYS_SHIFT,
    KEY_CHANGES,
    COLUMN_IS_RENAMED,
    TABLE_IS_REMADE,
    SLOT_IS_LOST,
    CONNECT_IS_KILLED,
    BRIDGE_IS_KILLED
  }

  /**
   * The rows of this network always have one profit, so half a transaction shows in any version.
   */
  private static final String BULK = "bulk";

  private static final int BULK_ROWS = 600;
  private static final List<String> NETWORKS = List.of("north", "south", BULK);

  /** The filler makes PostgreSQL store long labels apart, and leave them out of updates. */
  private static final String CREATE =
      """
      CREATE TABLE nodes (fid int PRIMARY KEY, id int, parent int, network text, profit numeric(12, 2), cost numeric, label text)
        WITH (toast_tuple_target = 128);
      ALTER TABLE nodes ADD filler char(2100) DEFAULT NULL, ALTER label SET STORAGE EXTERNAL, ALTER filler SET STORAGE PLAIN;
      """;

  private static final String COLUMNS = "fid, id, parent, network, profit, cost, label, filler";

  private final long seed = Long.getLong("coppice.seed", 1);
  private final Random random = new Random(seed);
  @TempDir Path folder;
  private Deployment deployment;
  private Postgres database;
  private Connect connect;
  private Launched bridge;
  private String url;
  private int ids = 1;

  @Test
  void theNetworksEqualTheTableOrTheBridgeSaysSo() throws IOException {
    try (Deployment started = Deployment.started(2);
        Postgres postgres = new Postgres()) {
      deployment = started;
      database = postgres;
      database.execute(
          CREATE
              + "INSERT INTO nodes VALUES (-1, 1, NULL, 'north', 0, 50), (-2, 1, NULL, 'south', 0, 70);"
              + "INSERT INTO nodes SELECT i, i, NULLIF(i / 2, 0), 'bulk', 1, (i = 1)::int FROM generate_series(1, "
              + BULK_ROWS
              + ") i;"
              + Stream.generate(this::insert).limit(30).collect(Collectors.joining()));
      try {
        connect = new Connect(folder, deployment, database);
        await()
            .atMost(Deployment.PATIENCE.multipliedBy(2))
            .pollInterval(Duration.ofSeconds(1))
            .ignoreException(Outage.class)
            .until(() -> deployment.cluster.partitions(topic()).isPresent());
        startBridge();
        awaitEqual("the first snapshot");
        List<Upset> upsets = new ArrayList<>(List.of(Upset.values()));
        Collections.shuffle(upsets, random);
        for (Upset upset : upsets) {
          edit();
          upset(upset);
          edit();
          awaitEqual(upset.name());
        }
      } finally {
        Stream.ofNullable(connect).forEach(Connect::close);
        Stream.ofNullable(bridge).forEach(Launched::close);
      }
      assertThat(deployment.records(deployment.cluster.topics().rejections())).isEmpty();
      assertThat(deployment.records(deployment.cluster.topics().recommendations()))
          .map(record -> deployment.serdes.recommendations().read(record.value(), record.headers()))
          .filteredOn(plan -> plan.networkId().equals(BULK))
          .hasSizeGreaterThan(4)
          .allSatisfy(
              plan -> {
                assertThat(plan.networkSize()).isEqualTo(BULK_ROWS);
                assertThat(Long.parseLong(plan.profit()) % BULK_ROWS).isZero();
              });
    }
  }

  private void upset(Upset upset) throws IOException {
    switch (upset) {
      case COLUMNS_COME_AND_GO -> {
        database.execute("ALTER TABLE nodes ADD length int DEFAULT 7, ADD homes int DEFAULT 3");
        edit();
        database.execute("ALTER TABLE nodes DROP length, DROP homes");
      }
      case KEYS_SHIFT -> {
        database.execute(
            "ALTER TABLE nodes REPLICA IDENTITY FULL, DROP CONSTRAINT nodes_pkey, ADD PRIMARY KEY (fid) DEFERRABLE");
        database.execute("UPDATE nodes SET fid = fid + 1");
        // The connector looks the key up when it reads the change.
        database.execute("UPDATE nodes SET profit = profit + 1");
        awaitEqual("the shift");
        database.execute(
            "ALTER TABLE nodes REPLICA IDENTITY DEFAULT, DROP CONSTRAINT nodes_pkey, ADD PRIMARY KEY (fid)");
      }
      case KEY_CHANGES -> {
        // The new row shows that the connector has read all that was written under the old key.
        database.execute(insert());
        awaitEqual("edits");
        database.execute(
            "ALTER TABLE nodes DROP CONSTRAINT nodes_pkey, ADD PRIMARY KEY (network, id)");
        database.execute(insert() + deleteLeaf());
        awaitDrift("KEY_CHANGED");
        connect.snapshotAnew(
            database, "ALTER TABLE nodes DROP CONSTRAINT nodes_pkey, ADD PRIMARY KEY (fid)");
        awaitEqual("the snapshot");
      }
      case COLUMN_IS_RENAMED -> {
        database.execute(
            "ALTER TABLE nodes RENAME profit TO revenue; UPDATE nodes SET cost = cost + 1 WHERE network = 'north'");
        awaitDrift("MISSING_COLUMN");
        database.execute(
            "ALTER TABLE nodes RENAME revenue TO profit; UPDATE nodes SET cost = cost WHERE network = 'north'");
      }
      case TABLE_IS_REMADE -> {
        database.execute(insert());
        awaitEqual("edits");
        database.execute(
            "CREATE TEMP TABLE old AS TABLE nodes; DROP TABLE nodes;"
                + CREATE
                + "INSERT INTO nodes SELECT "
                + COLUMNS
                + " FROM old WHERE network = 'bulk' OR id < "
                + ids);
        awaitDrift("TABLE_REMADE");
        connect.snapshotAnew(database, insert());
        awaitEqual("the snapshot");
      }
      case SLOT_IS_LOST -> {
        connect.snapshotAnew(database, deleteLeaf() + deleteLeaf() + update());
        // PostgreSQL shows a snapshot no rows if the table is truncated meanwhile.
        awaitEqual("the snapshot");
      }
      case CONNECT_IS_KILLED -> {
        // A snapshot at the restart would race with the edits that follow.
        database.execute(insert());
        connect.awaitStoredPosition();
        database.execute("UPDATE nodes SET profit = profit + 1");
        connect.close();
        edit();
        connect = new Connect(folder, deployment, database);
      }
      case BRIDGE_IS_KILLED -> {
        database.execute("UPDATE nodes SET profit = profit + 1");
        bridge.kill();
        edit();
        startBridge();
      }
    }
  }

  private void edit() throws IOException {
    for (int transactions = 3 + random.nextInt(4); transactions > 0; transactions--) {
      String statements =
          Stream.generate(this::statement)
              .limit(1 + random.nextInt(4))
              .collect(Collectors.joining());
      database.execute("BEGIN;" + statements + (random.nextInt(8) == 0 ? "ROLLBACK" : "COMMIT"));
    }
  }

  private String statement() {
    return switch (random.nextInt(14)) {
      case 0, 1, 2 -> insert();
      case 3, 4 -> deleteLeaf();
      case 5 ->
          "UPDATE nodes SET fid = (SELECT min(fid) - 1 FROM nodes) WHERE fid = "
              + pick("true")
              + ";";
      case 6 -> "UPDATE nodes SET parent = 1 WHERE fid = " + pick("id > 1") + ";";
      case 7 -> "UPDATE nodes SET network = 'south', parent = 1 WHERE fid = " + pickLeaf() + ";";
      case 8 ->
          "UPDATE nodes SET profit = " + (1 + random.nextInt(500)) + " WHERE network = 'bulk';";
      case 9 ->
          "CREATE TEMP TABLE old AS TABLE nodes;"
              + (random.nextBoolean() ? "TRUNCATE nodes;" : "DELETE FROM nodes;")
              + "INSERT INTO nodes TABLE old; DROP TABLE old;"
              + deleteLeaf();
      default -> update();
    };
  }

  private String insert() {
    String label = random.nextBoolean() ? "NULL, NULL" : "repeat(md5('" + ids + "'), 25), ''";
    return "INSERT INTO nodes (%s) SELECT (SELECT min(fid) - 1 FROM nodes), %d, id, network, %d / 100.0, %d, %s FROM nodes WHERE fid = %s;"
        .formatted(
            COLUMNS, ++ids, random.nextInt(90_000), random.nextInt(300), label, pick("true"));
  }

  private String update() {
    return "UPDATE nodes SET profit = NULLIF(%d, 0), cost = %d.5 WHERE fid = %s;"
        .formatted(random.nextInt(5) * 111, random.nextInt(300), pick("true"));
  }

  private String deleteLeaf() {
    return "DELETE FROM nodes WHERE fid = " + pickLeaf() + ";";
  }

  private String pickLeaf() {
    return pick(
        "id > 1 AND NOT EXISTS (SELECT FROM nodes c WHERE c.parent = n.id AND c.network = n.network)");
  }

  private String pick(String condition) {
    return "(SELECT fid FROM nodes n WHERE network <> 'bulk' AND %s ORDER BY md5(network || id || '%d') LIMIT 1)"
        .formatted(condition, random.nextInt());
  }

  private String topic() {
    return Connect.prefix(deployment) + ".public.nodes";
  }

  private void startBridge() throws IOException {
    bridge =
        Launched.main(
            folder,
            Cli.environment(
                deployment
                    .settings
                    .with("default.api.timeout.ms", "100000")
                    .with("session.timeout.ms", "6000")),
            "bridge",
            "--from-topic",
            topic(),
            "--network-column",
            "network");
    url = bridge.awaitOutput("Metrics +(http\\S+/)metrics");
  }

  private void awaitEqual(String after) throws IOException {
    Map<String, Path> dumps = new TreeMap<>();
    for (String network : NETWORKS) {
      String sql =
          "COPY (SELECT id, parent, profit, cost, label FROM nodes WHERE network = '"
              + network
              + "') TO STDOUT CSV HEADER";
      dumps.put(network, Files.writeString(folder.resolve(network + ".csv"), database.query(sql)));
    }
    awaitBridge(
        after,
        () -> {
          assertThat(get("health/ready").statusCode()).isEqualTo(200);
          dumps.forEach(
              (network, dump) ->
                  assertThat(Feed.nodes(deployment, network))
                      .isEqualTo(RandomTable.comparable(Cli.readTree(dump))));
          // Edits that cancel out may still be under way, so this is tried again too.
          dumps.forEach(this::assertSamePlan);
        });
  }

  private void assertSamePlan(String network, Path dump) {
    JsonNode solved = Cli.run("solve", dump.toString(), "--format", "json").succeeded().lastJson();
    JsonNode live =
        deployment
            .cli("", "replay", "--network", network, "--format", "json")
            .succeeded()
            .lastJson();
    for (String field : List.of("profit", "cost", "nodes")) {
      assertThat(live.required(field)).as(network).isEqualTo(solved.required(field));
    }
  }

  private void awaitDrift(String reason) throws IOException {
    awaitBridge(
        reason,
        () -> {
          assertThat(
                  get("metrics")
                      .body()
                      .lines()
                      .filter(line -> line.startsWith("coppice_bridge_drift")))
              .contains("coppice_bridge_drift{reason=\"" + reason + "\"} 1.0");
          assertThat(get("health/ready").statusCode()).isEqualTo(503);
        });
    bridge.awaitOutput("Out of step with the table \\(" + reason);
  }

  private void awaitBridge(String what, ThrowingRunnable assertion) throws IOException {
    try {
      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofMillis(700))
          .ignoreException(Outage.class)
          .untilAsserted(assertion);
    } catch (ConditionTimeoutException e) {
      String errors =
          connect
              .launched
              .output()
              .lines()
              .filter(line -> line.contains("ERROR"))
              .collect(Collectors.joining("\n"));
      throw new AssertionError(what + ", seed " + seed + ":\n" + bridge.output() + errors, e);
    }
  }

  private HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(url + path)).build(),
            HttpResponse.BodyHandlers.ofString());
  }
}
