package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import dev.coppice.Launched;
import dev.coppice.config.Setting;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Kafka Connect with Debezium, from the files of the example, in a process of its own. */
final class Connect implements AutoCloseable {
  static final Path EXAMPLE = Path.of("examples", "debezium").toAbsolutePath();

  final Launched launched;
  private final int port = Loopback.freePort();
  private final HttpClient client = HttpClient.newHttpClient();
  private final Path folder;

  Connect(Path folder, Deployment deployment, Postgres database) throws IOException {
    assertThat(EXAMPLE.resolve("target/lib"))
        .as("run mvn -f examples/debezium/pom.xml package")
        .isDirectory();
    this.folder = folder;
    launched =
        new Launched(
            folder,
            Map.of(),
            List.of(
                Launched.JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                EXAMPLE.resolve("target/lib") + "/*",
                "org.apache.kafka.connect.cli.ConnectStandalone",
                copy(
                    "worker.properties",
                    "bootstrap.servers=" + deployment.settings.get(Setting.BOOTSTRAP_SERVERS),
                    "listeners=http://127.0.0.1:" + port,
                    "offset.flush.interval.ms=5000",
                    "offset.storage.file.filename=offsets"),
                copy(
                    "connector.properties",
                    "database.port=" + database.port,
                    "topic.prefix=" + prefix(deployment))));
  }

  /** Tests share a broker, so each has its own start for the connector's topics. */
  static String prefix(Deployment deployment) {
    return deployment.cluster.topics().prefix() + "-db";
  }

  /** The manual's steps to a new snapshot. The SQL runs while there is no slot. */
  void snapshotAnew(Postgres database, String meanwhile) throws IOException {
    call("PUT", "stop");
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> database.query("SELECT 1 FROM pg_replication_slots WHERE active").isBlank());
    database.execute("SELECT pg_drop_replication_slot('debezium')");
    database.execute(meanwhile);
    call("DELETE", "offsets");
    call("PUT", "resume");
  }

  /** Waits until a restart would go on from the log, and take no snapshot. That needs an edit. */
  void awaitStoredPosition() {
    await()
        .atMost(Deployment.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptions()
        .until(
            () -> send("GET", "offsets").body(),
            offsets -> offsets.contains("lsn") && !offsets.contains("snapshot"));
  }

  @Override
  public void close() {
    launched.close();
  }

  private void call(String method, String action) {
    await()
        .atMost(Deployment.PATIENCE)
        .ignoreExceptions()
        .until(() -> send(method, action).statusCode() < 300);
  }

  private HttpResponse<String> send(String method, String action)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + port + "/connectors/coppice-nodes/" + action))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .build();
    return client.send(request, HttpResponse.BodyHandlers.ofString());
  }

  /** A file of the example, with lines added that override its addresses. */
  private String copy(String name, String... overrides) throws IOException {
    return Files.writeString(
            folder.resolve(name),
            Files.readString(EXAMPLE.resolve(name)) + String.join("\n", overrides))
        .toString();
  }
}
