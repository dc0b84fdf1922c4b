package dev.coppice.bench;

import dev.coppice.Deployment;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.apache.kafka.streams.KafkaStreams;

/** The service and its baselines on one real broker, in this process, taking turns. */
final class ServiceReport {
  private static final int NETWORKS = 4;
  private static final int SIZE = 100_000;
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 5;
  private static final int EVENTS = 300_000;

  private ServiceReport() {}

  static void throughput() {
    try (Deployment service = Deployment.started(1);
        Deployment bare = new Deployment(1, Map.of());
        Deployment scratch = new Deployment(1, Map.of());
        KafkaStreams ignoredBare = Baselines.onePut(bare, NETWORKS * SIZE);
        KafkaStreams ignoredScratch =
            Baselines.fromScratch(scratch, NETWORKS * SIZE, Workload.of(NETWORKS, SIZE).trees())) {
      Driver ours = new Driver(service, Workload.of(NETWORKS, SIZE)).imported();
      Workload same = Workload.of(NETWORKS, SIZE);
      double[] rates =
          medians(
              () -> ours.throughput(EVENTS),
              () -> new Driver(bare, same).throughput(EVENTS),
              () -> new Driver(scratch, same).throughput(1000));
      Table table =
          new Table(
              "Throughput on 4 networks of 100,000 nodes",
              "What",
              "Events/s",
              "The service against it");
      table.row("the service", rates[0], "");
      table.row("one RocksDB put and one output", rates[1], rates[0] / rates[1]);
      table.row("solving from scratch on each event", rates[2], rates[0] / rates[2]);
      service.stop();
      long start = System.nanoTime();
      Map<String, Long> counts =
          new Audit(DeploymentTopics.of(service.cluster), null, false, List.of())
              .run(Progress.NONE)
              .tally()
              .counts();
      double audit = counts.get("records") / ((System.nanoTime() - start) / 1e9);
      if (counts.get("rejections") > 0) {
        throw new IllegalStateException("the workload was not all accepted: " + counts);
      }
      table.row("audit of those " + counts.get("records") + " records", audit, rates[0] / audit);
    }
  }

  static void latency() {
    try (Deployment service = Deployment.started(1);
        Deployment bare = new Deployment(1, Map.of());
        KafkaStreams ignored = Baselines.passThrough(bare)) {
      List<Driver> drivers =
          List.of(
              new Driver(service, Workload.of(NETWORKS, SIZE)).imported(),
              new Driver(bare, Workload.of(NETWORKS, SIZE)));
      drivers.forEach(driver -> driver.throughput(100_000));
      drivers.forEach(driver -> driver.latency(10_000));
      List<List<Histogram>> rounds =
          IntStream.range(0, ROUNDS)
              .mapToObj(round -> drivers.stream().map(driver -> driver.latency(8000)).toList())
              .toList();
      Table table =
          new Table(
              "From event to committed output at 1,000 events/s",
              "Percentile",
              "The service (ms)",
              "Pass-through (ms)",
              "Ratio");
      for (int percentile : new int[] {50, 99}) {
        double[] millis =
            IntStream.range(0, 2)
                .mapToDouble(
                    side ->
                        Table.median(
                            rounds.stream()
                                .mapToDouble(
                                    r -> r.get(side).getValueAtPercentile(percentile) / 1000.0)))
                .toArray();
        table.row("p" + percentile, millis[0], millis[1], millis[0] / millis[1]);
      }
    }
  }

  static void workloads() throws IOException {
    Table table = new Table("Other workloads", "Workload", "Events/s");
    if (Files.exists(PublicData.FOLDER)) {
      for (PublicData.Expected network : PublicData.expected()) {
        table.row(
            network.network() + ", " + network.nodes() + " nodes",
            rate(1, 1, new Workload().add("n", Cli.readTree(network.tree())), 40_000));
      }
    }
    table.row("10,000 networks of 50 nodes", rate(1, 1, Workload.of(10_000, 50), 80_000));
    for (int threads = 1; threads <= 2; threads++) {
      table.row(
          "8 networks of 100,000 nodes, 4 partitions, threads: " + threads,
          rate(4, threads, Workload.of(8, SIZE), 150_000));
    }
  }

  private static double rate(int partitions, int threads, Workload workload, int events) {
    try (Deployment service =
        new Deployment(partitions, Map.of("num.stream.threads", "" + threads)).start()) {
      Driver driver = new Driver(service, workload).imported();
      return medians(() -> driver.throughput(events))[0];
    }
  }

  /** Runs the rivals in turn, first to warm up and then for the record. */
  static double[] medians(DoubleSupplier... rivals) {
    List<double[]> rounds =
        IntStream.range(0, WARM_UPS + ROUNDS)
            .mapToObj(
                round -> Arrays.stream(rivals).mapToDouble(DoubleSupplier::getAsDouble).toArray())
            .toList();
    return IntStream.range(0, rivals.length)
        .mapToDouble(
            rival ->
                Table.median(rounds.stream().skip(WARM_UPS).mapToDouble(round -> round[rival])))
        .toArray();
  }
}
