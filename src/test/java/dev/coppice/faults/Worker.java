package dev.coppice.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.coppice.Deployment;
import dev.coppice.Launched;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** One instance of the service: a folder, and a process that can be started on it again. */
final class Worker implements AutoCloseable {
  private static final int SIGTERM_STATUS = 143;
  private static final String READY = "Coppice is ready";

  final String name;
  private final Path folder;
  private final Map<String, String> settings;
  private List<String> javaOptions = Jvm.SMALL;
  private Path jar = Path.of(System.getProperty("coppice.jar", Launched.JAR.toString()));
  private Launched process;

  Worker(Path parent, String name, Map<String, String> settings) throws IOException {
    this.name = name;
    this.folder = Files.createDirectories(parent.resolve(name));
    this.settings = new HashMap<>(settings);
    with("client.id", name).with("data.dir", data().toString()).with("http.port", "0");
  }

  /** A setting for the next start. Null brings back the default. */
  Worker with(String key, Object value) {
    settings.compute(key, (same, old) -> value == null ? null : value.toString());
    return this;
  }

  /** Lets the settings name a class of the tests, which may use no other. */
  Worker withClass(Class<?> type) throws IOException {
    String file = type.getName().replace('.', '/') + ".class";
    Files.createDirectories(folder.resolve(file).getParent());
    try (InputStream in = type.getClassLoader().getResourceAsStream(file)) {
      Files.copy(in, folder.resolve(file));
    }
    return this;
  }

  /** Another build for the next start. {@code -Dcoppice.jar=JAR} sets it for all. */
  Worker withJar(Path other) {
    jar = other;
    return this;
  }

  /** Past the point at which a registry outage would end the start. */
  Worker awaitStarted() throws IOException {
    process.awaitOutput("Web view");
    return this;
  }

  Worker withJava(String... options) {
    javaOptions = List.of(options);
    return this;
  }

  Worker start(String... flags) throws IOException {
    assertThat(isRunning()).isFalse();
    process =
        Jvm.coppice(
            jar,
            folder,
            javaOptions,
            settings,
            Stream.concat(Stream.of("run"), Stream.of(flags)).toArray(String[]::new));
    return this;
  }

  Worker awaitReady() throws IOException {
    process.awaitOutput(READY);
    return this;
  }

  boolean hasBeenReady() throws IOException {
    return process.output().contains(READY);
  }

  Launched process() {
    return process;
  }

  boolean isRunning() {
    return process != null && process.process().isAlive();
  }

  Path data() {
    return folder.resolve("data");
  }

  /** The id that Kafka Streams keeps with the state, and puts in each transactional id. */
  String processId() throws IOException {
    Path file = data().resolve("state/coppice/kafka-streams-process-metadata");
    return new ObjectMapper().readTree(file.toFile()).path("processId").asText();
  }

  /** Active and standby tasks alike. */
  long tasksOnDisk() {
    return IntStream.range(0, Rig.PARTITIONS)
        .filter(task -> Files.exists(data().resolve("state/coppice/0_" + task + "/rocksdb")))
        .count();
  }

  void deleteState() throws IOException {
    assertThat(data().resolve("state")).isNotEmptyDirectory();
    Utils.delete(data().resolve("state").toFile());
  }

  /** SIGTERM, and the wait for the exit. */
  void terminate() throws IOException, InterruptedException {
    process.process().destroy();
    assertThat(process.awaitExit()).as(process.output()).isEqualTo(SIGTERM_STATUS);
  }

  int status(String path) throws IOException {
    HttpURLConnection connection = open(path);
    try {
      return connection.getResponseCode();
    } finally {
      connection.disconnect();
    }
  }

  /** The sum of the samples in {@code /metrics} that start with this text. */
  double metric(String start) throws IOException {
    try (InputStream in = open("metrics").getInputStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(start))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
          .reduce(Double::sum)
          .orElseThrow(() -> new AssertionError("/metrics has no " + start));
    }
  }

  @Override
  public void close() {
    if (process != null) {
      process.kill();
    }
  }

  private HttpURLConnection open(String path) throws IOException {
    URI uri = URI.create(process.awaitOutput("Web view +(http://[0-9.:]+/)") + path);
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
    connection.setReadTimeout((int) Deployment.PATIENCE.toMillis());
    return connection;
  }
}
