package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.coppice.cli.Cli;
import dev.coppice.client.CoppiceClient;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The heaviest work that the limits allow, under the default time-outs and a capped heap. */
@Tag("soak")
class LargeEventsIT {
  private static final int MILLION = 1_000_000;
  private static final Duration WAIT = Duration.ofMinutes(5);

  @RegisterExtension final Rig rig = new Rig();

  private Worker worker;
  private CoppiceClient client;

  @Test
  void aMillionNodeImportIsOneTransactionAndOneChangeFlipsThemAll() throws Exception {
    start("512m");
    Path file = rig.folder().resolve("million.csv");
    SplittableRandom random = new SplittableRandom(rig.seed);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,parent,profit,cost\n" + Star.id(0) + ",,0,1\n");
      for (int node = 1; node <= MILLION; node++) {
        int cents = random.nextInt(100, 100_000);
        out.write(
            Star.id(node)
                + ','
                + Star.id(random.nextInt(node))
                + ','
                + 2 * cents
                + "e-2,"
                + cents
                + "e-2\n");
      }
    }
    JsonNode imported =
        Cli.run(
                Cli.environment(rig.cluster().settings()),
                "",
                "import",
                file.toString(),
                "--network",
                "big",
                "--timeout",
                "300",
                "--format",
                "json")
            .succeeded()
            .lastJson();
    assertThat(imported.path("planSize").asInt()).isEqualTo(MILLION + 1);
    assertOneTransaction(rig.cluster().topics().plans(), MILLION + 1);
    assertThat(rig.cluster().end(new TopicPartition("coppice-nodes-changelog", 0)))
        .isBetween(50L, 500L);
    worker.terminate();
    printSizes();

    worker.start().awaitReady();
    assertThat(accept(NetworkEvent.of("big", upsert(Star.id(0)).withProfit("3"))).removed().size())
        .isEqualTo(MILLION);
    assertThat(accept(NetworkEvent.of("big", upsert(Star.id(0)).withProfit("0"))).added().size())
        .isEqualTo(MILLION);
    assertAppliedOnce(2, MILLION + 1);
  }

  @Test
  void theLargestEventCommitsAtTheFirstAttemptAndOneWithLongerLabelsIsRefused() throws Exception {
    start(System.getProperty("coppice.heap", "1536m"));
    int nodes = Limits.DEFAULT_NODES;
    Recommendation result = accept(largest(nodes, 98));
    assertThat(result.planSize()).isEqualTo(nodes);
    assertThat(
            rig.cluster().end(new TopicPartition(rig.cluster().topics().events(), 0)) * (512 << 10))
        .as("the event's bytes")
        .isGreaterThan(Limits.EVENT_BYTES / 100 * 99);
    assertThat(client.publish(NetworkEvent.of("big", Star.node(nodes)), WAIT))
        .isInstanceOfSatisfying(
            Rejection.class, r -> assertThat(r.reason()).isEqualTo("TOO_MANY_NODES"));
    assertThat(client.publish(largest(nodes, 99), WAIT))
        .isInstanceOfSatisfying(Rejection.class, r -> assertThat(r.message()).contains("512 MiB"));
    assertAppliedOnce(1, nodes);
  }

  @Test
  void anEventThatExhaustsTheHeapStopsTheServiceAndIsAppliedWithMore() throws Exception {
    start("96m");
    client.send(List.of(Star.event("big", MILLION)));
    assertThat(worker.process().awaitExit()).as(worker.process().output()).isEqualTo(1);
    assertThat(worker.process().output()).contains("The heap is exhausted");
    worker.withJava("-Xmx512m").start().awaitReady();
    eventually("the event").until(() -> worker.metric("coppice_solve_seconds_count") > 0);
    assertAppliedOnce(1, MILLION);
  }

  /** The most nodes and the most changes, with labels that fill it up to the most bytes. */
  private static NetworkEvent largest(int nodes, int labelBytes) {
    String label = "x".repeat(labelBytes - Star.id(0).length());
    return NetworkEvent.of(
        "big",
        Star.lazily(Limits.EVENT_CHANGES, n -> Star.node(n % nodes).withLabel(Star.id(n) + label)));
  }

  private void start(String heap) throws Exception {
    rig.startBrokers(1);
    worker = rig.plainWorker("only").withJava("-Xmx" + heap).with("topic.partitions", 1);
    worker.start().awaitReady();
    client = rig.own(CoppiceClient.connect(rig.cluster().settings().asMap()));
  }

  private Recommendation accept(NetworkEvent event) {
    long start = System.nanoTime();
    Outcome outcome = client.publish(event, WAIT);
    System.out.println(
        event.changes().size() + " changes took " + Duration.ofNanos(System.nanoTime() - start));
    assertThat(outcome).isInstanceOf(Recommendation.class);
    return (Recommendation) outcome;
  }

  /** Each commit or abort takes up an offset, so only one transaction leaves exactly one over. */
  private void assertOneTransaction(String topic, long records) {
    TopicPartition log = new TopicPartition(topic, 0);
    eventually("the commit marker").until(() -> rig.cluster().stableEnd(log) > 0);
    assertThat(rig.cluster().end(log)).as(topic).isEqualTo(records + 1);
  }

  /** The meter counts attempts, so a time-out loop would show in it. */
  private void assertAppliedOnce(int events, long planSize) throws IOException {
    assertThat(worker.metric("coppice_events_total{outcome=\"accepted\"")).isEqualTo(events);
    long records = rig.cluster().end(new TopicPartition(rig.cluster().topics().events(), 0));
    rig.probe()
        .awaitCommitted(
            Map.of(new TopicPartition(rig.cluster().topics().events(), 0), records - 1));
    assertThat(Verdict.audit(rig.cluster(), records)).containsEntry("planEntries", planSize);
  }

  private void printSizes() throws IOException {
    System.out.println("Bytes a node in local state: " + bytes(worker.data()) / MILLION);
    for (String topic :
        List.of(".events", ".recommendations", ".plans", "-nodes-changelog", "-parts-changelog")) {
      System.out.println(
          "Bytes a node in coppice"
              + topic
              + ": "
              + bytes(rig.folder().resolve("broker-0/coppice" + topic + "-0")) / MILLION);
    }
  }

  /** Leaves out index files, which the broker allocates ahead. */
  private static long bytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> !file.toString().endsWith("index"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }
}
