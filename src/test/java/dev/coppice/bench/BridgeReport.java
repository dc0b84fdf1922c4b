package dev.coppice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.Deployment;
import dev.coppice.bridge.Bridge;
import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.client.Subscription;
import dev.coppice.network.Recommendation;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The bridge, the service and a broker in one JVM: a shuffled snapshot, then single edits. */
final class BridgeReport {
  private static final int EDITS = 40;

  private BridgeReport() {}

  static void run() {
    List<String> rows = Options.rows("tables", "streets");
    if (rows.contains("tables")) {
      tables();
    }
    if (rows.contains("streets")) {
      StreetsReport.run();
    }
  }

  private static void tables() {
    Table table =
        new Table(
            "The bridge",
            "Rows",
            "Snapshot, s",
            "Events",
            "Edit to outcome, median ms",
            "Heap with the service, MB");
    for (int rows : new int[] {10_000, 1_000_000}) {
      try (Deployment deployment = Deployment.started(1);
          Producer<byte[], byte[]> producer = deployment.cluster.newProducer();
          Subscription network = deployment.client().subscribe("large")) {
        String topic = deployment.cluster.topics().prefix() + ".nodes";
        deployment.cluster.await(
            deployment
                .cluster
                .admin()
                .createTopics(List.of(new NewTopic(topic, 3, (short) 1)))
                .all());
        List<Integer> order =
            IntStream.range(0, rows).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, new Random(1));
        order.forEach(id -> send(producer, topic, id, id % 97));
        order.clear();
        producer.flush();
        TableOptions options =
            new TableOptions(
                "large",
                null,
                Map.of(),
                List.of(),
                null,
                null,
                null,
                BigDecimal.ONE,
                BigDecimal.ONE,
                false);
        long start = System.nanoTime();
        Bridge bridge =
            new Bridge(deployment.settings, topic, options, deployment.metrics(), note -> {});
        try (bridge) {
          Recommendation loaded = next(network);
          while (loaded.networkSize() < rows) {
            loaded = next(network);
          }
          double seconds = (System.nanoTime() - start) / 1e9;
          double[] millis = new double[EDITS];
          for (int i = 0; i < EDITS; i++) {
            start = System.nanoTime();
            send(producer, topic, rows - 1 - i, 100);
            next(network);
            millis[i] = (System.nanoTime() - start) / 1e6;
          }
          ManagementFactory.getMemoryMXBean().gc();
          table.row(
              rows,
              seconds,
              loaded.version(),
              Table.median(Arrays.stream(millis)),
              ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6);
        }
      }
    }
  }

  private static Recommendation next(Subscription network) {
    return network.poll(Duration.ofMinutes(10)).orElseThrow();
  }

  private static void send(Producer<byte[], byte[]> producer, String topic, int id, int profit) {
    String parent = id == 0 ? "null" : Integer.toString((id - 1) / 4);
    String row =
        "{\"id\":"
            + id
            + ",\"parent\":"
            + parent
            + ",\"profit\":"
            + profit
            + ",\"cost\":"
            + (1 + id % 89)
            + "}";
    var unused =
        producer.send(
            new ProducerRecord<>(
                topic,
                ("{\"id\":" + id + "}").getBytes(UTF_8),
                ("{\"op\":\"r\",\"after\":" + row + "}").getBytes(UTF_8)));
  }
}
