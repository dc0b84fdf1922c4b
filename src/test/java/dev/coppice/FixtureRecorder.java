package dev.coppice;

import static dev.coppice.network.Change.upsert;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.coppice.bridge.Bridge;
import dev.coppice.client.Subscription;
import dev.coppice.config.Settings;
import dev.coppice.config.Topics;
import dev.coppice.embedded.DataFolder;
import dev.coppice.embedded.EmbeddedStack;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Records a {@link Fixture} that holds every kind of thing that this build stores. For a release,
 * add what is new, and run {@code mvn test -Dtest=FixtureRecorder -Dcoppice.record=format-N}.
 */
@EnabledIfSystemProperty(named = "coppice.record", matches = ".+")
class FixtureRecorder {
  private static final int PARTITIONS = 2;

  private Path target;
  private Deployment main;

  @Test
  void record(@TempDir Path data) throws IOException {
    target = Path.of("src/test/resources", System.getProperty("coppice.record"));
    assertThat(target).as("A fixture is never recorded again").doesNotExist();
    Files.createDirectories(target);
    Settings anyPorts = new Settings(Map.of("kafka.port", "0", "registry.port", "0"));
    try (DataFolder folder = DataFolder.open(data);
        EmbeddedStack stack = new EmbeddedStack(folder, anyPorts);
        Deployment deployment =
            new Deployment(
                stack
                    .settings()
                    .with("topic.partitions", "" + PARTITIONS)
                    .with("max.nodes", "5000"))) {
      main = deployment.start();
      migrateIntoIt(stack.settings());
      sendALargeNetwork();
      routeStreets();
      sendEveryKindOfEvent();
      main.audit();
      save("midway.txt", "audit");
      takeSnapshots();
      // These lie on top of the chunks that the snapshot has renewed.
      main.accept(NetworkEvent.of("large", Change.remove("n4199"), upsert("n1").withProfit("-2")));
      bridgeAndStop();
      save("audit.jsonl", "audit", "--format", "json");
    }
    zip(data);
  }

  /** Copies with each of the three fates. */
  private void migrateIntoIt(Settings stack) {
    try (Deployment old =
        new Deployment(stack.with("topic.prefix", "old").with("topic.partitions", "1")).start()) {
      NetworkEvent moved = NetworkEvent.of("moved").withEventId("first");
      send(old, moved.asPart(1, 2, List.of(upsert("replaced").withCost("1"))));
      send(old, moved.asPart(1, 2, List.of(upsert("hub").withCost("2"))));
      send(old, moved.asPart(2, 2, List.of(leaf("lane", "hub", "5"))));
      send(old, NetworkEvent.of("moved", leaf("lost", "nobody", "1")));
      old.audit();
      old.stop();
      old.cli("", "migrate", "--to-prefix", main.cluster.topics().prefix()).succeeded();
    }
  }

  /**
   * Its state is in chunks. Random labels do not deflate, so its snapshot takes several records.
   */
  private void sendALargeNetwork() {
    List<Change> nodes = new ArrayList<>(List.of(upsert("n0").withCost("1")));
    IntStream.range(1, 4200).forEach(n -> nodes.add(leaf("n" + n, "n" + n / 2, "-1")));
    Random random = new Random(1);
    UnaryOperator<Change> labelled =
        change -> {
          byte[] noise = new byte[180];
          random.nextBytes(noise);
          return change.withLabel(Base64.getEncoder().encodeToString(noise));
        };
    nodes.subList(0, 1400).replaceAll(labelled);
    main.accept(NetworkEvent.of("large", nodes));
    main.accept(
        NetworkEvent.of("large", nodes.subList(1400, 3000).stream().map(labelled).toList()));
  }

  /** A triangle of links, routed for a hurdle that came from another producer. */
  private void routeStreets() throws IOException {
    createTopics(Fixture.STREETS, Fixture.BUILDINGS);
    main.accept(NetworkEvent.of(Fixture.ROUTED).withObjective(Objective.hurdle("2")));
    Fixture.send(main, Fixture.STREETS, "rb", "{'from':'r','to':'b','cost':10}");
    Fixture.send(main, Fixture.STREETS, "ra", "{'from':'r','to':'a','cost':15}");
    Fixture.send(main, Fixture.STREETS, "ab", "{'from':'a','to':'b','cost':15}");
    Fixture.send(main, Fixture.BUILDINGS, "b", "{'node':'b','profit':500}");
    try (Bridge bridge = Fixture.streetBridge(main);
        Subscription streets = main.client().subscribe(Fixture.ROUTED)) {
      await()
          .atMost(Deployment.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                streets.poll(Duration.ofMillis(200));
                return streets.plan().contains("b");
              });
      // Long enough for the bridge to store that its event was accepted.
      await().pollDelay(Duration.ofSeconds(5)).until(bridge::isReady);
      Files.writeString(target.resolve("street-bridge-id.txt"), bridge.applicationId() + "\n");
    }
  }

  private void createTopics(String... names) {
    List<NewTopic> topics =
        Stream.of(names)
            .map(name -> new NewTopic(name, 1, (short) 1).configs(Map.of("retention.ms", "-1")))
            .toList();
    main.cluster.await(main.cluster.admin().createTopics(topics).all());
  }

  private void sendEveryKindOfEvent() {
    main.cli("", "import", "examples/fibre-town.csv", "--network", "town").succeeded();
    // Only the second rules take a child before its parent.
    send(
        main,
        NetworkEvent.of(
                "north",
                leaf("Mühle/7", "exchange", "900.5").withLabel("水車").withPosition(1.5, -2),
                leaf("spur", "exchange", "700").withPin(Pin.FORBIDDEN),
                leaf("school", "exchange", "-3").withPin(Pin.REQUIRED),
                upsert("exchange").withCost("5000"))
            .replacing()
            .withObjective(Objective.hurdle("0.12"))
            .withSequence("survey", 7));
    send(main, NetworkEvent.of("north", Change.remove("spur")).withSequence("survey", 7));
    // JSON without a key, to each partition, so that one is passed on.
    for (int partition = 0; partition < PARTITIONS; partition++) {
      main.produce(
          partition,
          null,
          "{\"networkId\":\"json\",\"changes\":[{\"op\":\"UPSERT\",\"nodeId\":\"hub\",\"cost\":10}]}"
              .getBytes(UTF_8));
    }
    NetworkEvent whole = NetworkEvent.of("whole").withEventId("nightly");
    send(main, whole.asPart(1, 2, List.of(upsert("hub").withCost("1"))));
    send(main, whole.asPart(2, 2, List.of(leaf("lane", "hub", "4"))));
    ProducerRecord<byte[], byte[]> half =
        record(
            main,
            NetworkEvent.of("half")
                .withEventId("half")
                .withSequence("loader", 1)
                .asPart(1, 2, List.of(upsert("hub").withCost("1"))));
    half.headers().add(Topics.UPLOAD_HEADER, "first-try".getBytes(UTF_8));
    main.produce(half);
  }

  /** The last index has a network that has moved on from its snapshot, and events follow it. */
  private void takeSnapshots() throws IOException {
    save("cut.json", "snapshot", "--format", "json");
    String index = main.cluster.topics().index();
    int indexes = main.records(index).size();
    for (int profit = 9000; profit < 9004; profit++) {
      main.accept(NetworkEvent.of("town", upsert("dairy").withProfit("" + profit)));
    }
    await().atMost(Deployment.PATIENCE).until(() -> main.records(index).size() > indexes);
    main.accept(NetworkEvent.of("town", upsert("mill-lane").withCost("48000")));
  }

  /** Rows of every kind. The bridge's last event has no outcome, as the service has stopped. */
  private void bridgeAndStop() throws IOException {
    createTopics(Fixture.TABLE);
    Fixture.sendToTable(
        main, "all", "{\"before\":null,\"after\":null,\"op\":\"t\",\"ts_ms\":1000}");
    Fixture.sendRow(main, "hub", null, 0, 10);
    Fixture.sendRow(main, "lane", "hub", 5, 1);
    Fixture.sendRow(main, "waiting", "late", 30, 1);
    Fixture.sendRow(main, "refused", "hub", 1, -1);
    Fixture.sendRow(main, "gone", "nobody", 1, 1);
    Fixture.sendToTable(main, "gone", null);
    String changes;
    try (Bridge bridge = Fixture.bridge(main)) {
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  main.audit().networks().stream()
                      .anyMatch(n -> n.networkId().equals(Fixture.BRIDGED)));
      main.stop();
      int events = main.records(main.cluster.topics().events()).size();
      Fixture.sendRow(main, "lane", "hub", 6, 1);
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> main.records(main.cluster.topics().events()).size() > events);
      Files.writeString(target.resolve("bridge-id.txt"), bridge.applicationId() + "\n");
      changes = bridge.applicationId() + "-changes-repartition";
    }
    Files.write(
        target.resolve("bridge-changes.txt"),
        main.records(changes).stream().map(r -> HexFormat.of().formatHex(r.value())).toList());
  }

  private static Change leaf(String id, String parentId, String profit) {
    return upsert(id).withParent(parentId).withProfit(profit).withCost("1");
  }

  private static void send(Deployment to, NetworkEvent event) {
    to.produce(record(to, event));
  }

  private static ProducerRecord<byte[], byte[]> record(Deployment to, NetworkEvent event) {
    return new ProducerRecord<>(
        to.cluster.topics().events(), event.networkId().getBytes(UTF_8), to.encode(event));
  }

  private void save(String file, String... command) throws IOException {
    Files.writeString(target.resolve(file), main.cli("", command).succeeded().out());
  }

  /** Without RocksDB's logs, which tell of the machine. */
  private void zip(Path data) throws IOException {
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(target.resolve("data.zip")));
        Stream<Path> walk = Files.walk(data)) {
      for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
        if (!file.getFileName().toString().startsWith("LOG")) {
          zip.putNextEntry(new ZipEntry(data.relativize(file).toString().replace('\\', '/')));
          Files.copy(file, zip);
        }
      }
    }
  }
}
