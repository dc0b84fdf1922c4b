package dev.coppice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.Deployment;
import dev.coppice.PublicData;
import dev.coppice.bridge.Bridge;
import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.client.Subscription;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.format.ShapefileReader;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.history.Progress;
import dev.coppice.history.TreeImport;
import dev.coppice.json.Json;
import dev.coppice.network.model.Node;
import dev.coppice.study.Question;
import dev.coppice.study.RoutedTree;
import dev.coppice.study.Source;
import dev.coppice.study.Study;
import dev.coppice.study.StudyBuilder;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The bridge that routes, the service and a broker in one JVM: streets of the plan are closed one
 * by one.
 */
final class StreetsReport {
  private static final int EDITS = 11;

  private record Town(
      String name,
      Map<String, Map<String, Object>> links,
      Map<String, Map<String, Object>> nodes,
      Supplier<StudyBuilder> study) {}

  private record Closure(String key, List<String> ends) {}

  private StreetsReport() {}

  static void run() {
    if (!Files.exists(PublicData.FOLDER.resolve("maps/haag"))) {
      System.out.println(
          "Live streets need the public networks. Give JAVA_OPTS=-Dcoppice.data=DIR.");
      return;
    }
    Table table =
        new Table(
            "Live streets",
            "Network",
            "Nodes",
            "First plan, s",
            "Edit to outcome, median s",
            "Changes an edit, median",
            "Gap, %");
    try {
      for (Town town : List.of(haag(), vienna())) {
        measure(town, table);
      }
    } catch (IOException | UnreadableFile e) {
      throw new IllegalStateException(e);
    }
  }

  private static Town haag() throws UnreadableFile {
    return new Town(
        "Haag",
        layer("streets.shp"),
        layer("building.shp"),
        () ->
            Study.builder()
                .rootAt(12.18, 48.162)
                .rootCost("20000")
                .profitFormula("1")
                .dropIslands(true));
  }

  private static Map<String, Map<String, Object>> layer(String name) throws UnreadableFile {
    InputFiles files = new InputFiles(InputStream.nullInputStream(), false);
    Layer layer =
        new ShapefileReader(null, new Diagnostics(note -> {}))
            .loose(files.read(PublicData.file("maps/haag/" + name)), files);
    Map<String, Map<String, Object>> rows = new LinkedHashMap<>();
    for (Feature feature : layer.features()) {
      String id = name.substring(0, 1) + rows.size();
      rows.put(id, Map.of("id", id, "wkt", "SRID=4326;" + feature.geometry().toText()));
    }
    return rows;
  }

  private static Town vienna() throws IOException {
    return new Town(
        "The 42,000-node town",
        csv("links.csv"),
        csv("dense.csv"),
        () -> Study.builder().root("185").rootCost("2000000"));
  }

  private static Map<String, Map<String, Object>> csv(String name) throws IOException {
    List<String> lines = Files.readAllLines(PublicData.file("meshes/town/" + name));
    String[] header = lines.get(0).split(",", -1);
    Map<String, Map<String, Object>> rows = new LinkedHashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      Map<String, Object> row = new LinkedHashMap<>();
      IntStream.range(0, header.length).forEach(i -> row.put(header[i], Long.valueOf(cells[i])));
      rows.put("r" + rows.size(), row);
    }
    return rows;
  }

  private static void measure(Town town, Table table) {
    Iterator<Closure> closures = closures(town).iterator();
    try (Deployment deployment = Deployment.started(1);
        Producer<byte[], byte[]> producer = deployment.cluster.newProducer();
        Subscription network = deployment.client().subscribe("town")) {
      String links = deployment.cluster.topics().prefix() + ".links";
      String nodes = deployment.cluster.topics().prefix() + ".nodes";
      deployment.cluster.await(
          deployment
              .cluster
              .admin()
              .createTopics(
                  List.of(new NewTopic(links, 3, (short) 1), new NewTopic(nodes, 3, (short) 1)))
              .all());
      town.links.forEach((key, row) -> send(producer, links, key, row));
      town.nodes.forEach((key, row) -> send(producer, nodes, key, row));
      producer.flush();
      MeterRegistry metrics = new SimpleMeterRegistry();
      long start = System.nanoTime();
      Bridge bridge =
          new Bridge(
              deployment.settings,
              links,
              null,
              new StreetOptions("town", null, nodes, id -> town.study.get(), Question.bestRatio()),
              metrics,
              note -> {});
      try (bridge) {
        var loaded = network.poll(Duration.ofMinutes(10)).orElseThrow();
        double first = (System.nanoTime() - start) / 1e9;
        double[] seconds = new double[EDITS];
        for (int i = 0; i < seconds.length; i++) {
          // An earlier closure may have taken a link out of use, and closing that would give no
          // event.
          Set<List<String>> used =
              links(
                  TreeImport.Live.read(deployment.cluster, "town", Progress.NONE)
                      .network()
                      .nodes()
                      .stream());
          Closure next = closures.next();
          while (!used.contains(next.ends)) {
            next = closures.next();
          }
          start = System.nanoTime();
          send(producer, links, next.key, null);
          var unused = network.poll(Duration.ofMinutes(2)).orElseThrow();
          seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        table.row(
            town.name,
            loaded.networkSize(),
            first,
            Table.median(Arrays.stream(seconds)),
            Table.median(
                deployment.records(deployment.cluster.topics().events()).stream()
                    .map(
                        record -> deployment.serdes.events().read(record.value(), record.headers()))
                    .filter(event -> event.expectedVersion() != null)
                    .mapToDouble(event -> event.changes().size())),
            100 * metrics.get("coppice.bridge.routing.gap").gauge().value());
      }
    }
  }

  /** Each node's id with its parent's. */
  private static Set<List<String>> links(Stream<Node> nodes) {
    return nodes
        .filter(node -> node.parentId() != null)
        .map(node -> List.of(node.id(), node.parentId()))
        .collect(Collectors.toSet());
  }

  /** The links that the first plan uses, in a seeded order. */
  private static List<Closure> closures(Town town) {
    Study study =
        town.study
            .get()
            .links(source("links", town.links))
            .nodes(source("nodes", town.nodes))
            .read();
    RoutedTree tree = study.route(Question.bestRatio());
    Set<String> plan = Set.copyOf(tree.plan().nodes());
    Set<List<String>> used =
        links(tree.nodeList().stream().filter(node -> plan.contains(node.id())));
    List<String> keys = List.copyOf(town.links.keySet());
    List<Closure> chosen =
        study
            .links()
            .filter(
                link ->
                    link.row().source().equals("links")
                        && used.contains(List.of(link.to(), link.from())))
            .map(
                link ->
                    new Closure(keys.get(link.row().number() - 2), List.of(link.to(), link.from())))
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(chosen, new Random(1));
    return chosen;
  }

  private static Source source(String name, Map<String, Map<String, Object>> rows) {
    List<String> header = List.copyOf(rows.values().iterator().next().keySet());
    return Source.rows(
        name,
        header,
        rows.values().stream().map(row -> header.stream().map(row::get).toList()).toList());
  }

  private static void send(
      Producer<byte[], byte[]> producer,
      String topic,
      String key,
      @Nullable Map<String, Object> row) {
    var unused =
        producer.send(
            new ProducerRecord<>(
                topic, key.getBytes(UTF_8), row == null ? null : Json.line(row).getBytes(UTF_8)));
  }
}
