package dev.coppice.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.Launched;
import dev.coppice.embedded.Loopback;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka cluster on loopback whose nodes, numbered from 0, are processes that can be harmed. */
final class Brokers implements AutoCloseable {
  /** Lets the broker notice a lost member or a stale transaction in seconds. */
  static final Map<String, String> IMPATIENT =
      Map.of(
          "group.min.session.timeout.ms", "1000",
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500");

  private final Path folder;
  private final List<String> addresses = new ArrayList<>();
  private final List<String> controllers = new ArrayList<>();
  private final Map<Integer, Launched> running = new HashMap<>();

  Brokers(Path folder, int count) {
    this.folder = folder;
    Set<Integer> ports = new LinkedHashSet<>();
    while (ports.size() < 2 * count) {
      ports.add(Loopback.freePort());
    }
    ports.forEach(
        port ->
            (addresses.size() < count ? addresses : controllers)
                .add(Loopback.ADDRESS + ':' + port));
  }

  String bootstrap() {
    return String.join(",", addresses);
  }

  int size() {
    return addresses.size();
  }

  void startAll() throws Exception {
    Files.writeString(
        folder.resolve("broker-log.xml"),
        """
        <configuration>
          <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
            <encoder><pattern>%d %level %logger{0} %msg%n</pattern></encoder>
          </appender>
          <logger name="kafka.server.KafkaRaftServer" level="INFO"/>
          <root level="WARN"><appender-ref ref="out"/></root>
        </configuration>
        """);
    String clusterId = Uuid.randomUuid().toString();
    for (int id = 0; id < size(); id++) {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(id)
          .setClusterId(clusterId)
          .addDirectory(logs(id))
          .setMetadataLogDirectory(logs(id))
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
      launch(id);
    }
    for (int id = 0; id < size(); id++) {
      awaitStart(id);
    }
  }

  Launched node(int id) {
    return running.get(id);
  }

  /** As a power cut would, except that the operating system keeps what they wrote. */
  void killAndRestartAll() throws IOException {
    running.values().forEach(node -> node.process().destroyForcibly());
    close();
    for (int id = 0; id < size(); id++) {
      launch(id);
    }
    for (int id = 0; id < size(); id++) {
      awaitStart(id);
    }
  }

  void restart(int id) throws IOException {
    launch(id);
    awaitStart(id);
  }

  @Override
  public void close() {
    running.values().forEach(Launched::kill);
  }

  private void awaitStart(int id) throws IOException {
    node(id).awaitOutput("Kafka Server started");
  }

  private void launch(int id) throws IOException {
    List<String> command = new ArrayList<>(Jvm.SMALL);
    command.addAll(
        List.of(
            "-Xmx512m",
            "-Dlogback.configurationFile=broker-log.xml",
            "-cp",
            Launched.JAR.toString(),
            "kafka.Kafka",
            Jvm.write(folder, config(id)).toString()));
    running.put(id, Jvm.java(folder, command));
  }

  private Map<String, String> config(int id) {
    Map<String, String> config = new HashMap<>(IMPATIENT);
    config.put("node.id", Integer.toString(id));
    config.put("process.roles", "broker,controller");
    config.put("log.dirs", logs(id));
    config.put(
        "listeners", "PLAINTEXT://" + addresses.get(id) + ",CONTROLLER://" + controllers.get(id));
    config.put("controller.listener.names", "CONTROLLER");
    config.put(
        "controller.quorum.voters",
        IntStream.range(0, size())
            .mapToObj(n -> n + "@" + controllers.get(n))
            .collect(Collectors.joining(",")));
    for (String topic : List.of("offsets.topic", "transaction.state.log")) {
      config.put(topic + ".replication.factor", Integer.toString(size()));
      config.put(topic + ".num.partitions", "1");
    }
    config.put("transaction.state.log.min.isr", Integer.toString(size() / 2 + 1));
    config.put("min.insync.replicas", Integer.toString(size() / 2 + 1));
    config.put("auto.create.topics.enable", "false");
    config.put("group.initial.rebalance.delay.ms", "0");
    // A lone broker keeps its partitions through a pause, so that the client's time-outs decide.
    config.put("broker.session.timeout.ms", size() == 1 ? "600000" : "3000");
    config.put("broker.heartbeat.interval.ms", "500");
    config.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    config.put("num.io.threads", "2");
    config.put("num.network.threads", "1");
    return config;
  }

  private String logs(int id) {
    return folder.resolve("broker-" + id).toString();
  }
}
