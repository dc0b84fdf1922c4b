package dev.coppice.bench;

import dev.coppice.Deployment;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.faults.ThreeBrokers;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;

/** The service and its baselines, in this process and on real brokers, taking turns. */
final class ServiceReport {
  private static final int NETWORKS = 4;
  private static final int SIZE = Options.nodes(100_000);
  private static final int WARM_UPS = Options.warmUps(2);
  private static final int ROUNDS = Options.rounds(5);
  private static final AtomicInteger DEPLOYMENTS = new AtomicInteger();

  private final Settings stack;
  private final String where;

  private ServiceReport(Settings stack, String where) {
    this.stack = stack;
    this.where = where;
  }

  /** The broker is in this process. */
  static ServiceReport onOneBroker() {
    return new ServiceReport(Deployment.stack(), "one broker");
  }

  /** Every topic has three replicas, two of which must be in sync. */
  static void onThreeBrokers(Consumer<ServiceReport> section) throws Exception {
    try (ThreeBrokers brokers = new ThreeBrokers()) {
      ServiceReport report = new ServiceReport(brokers.start(), "three brokers");
      try (Warnings ignored = new Warnings()) {
        section.accept(report);
      }
    }
  }

  void throughput() {
    List<String> rows = Options.rows("floor", "one-put", "scratch", "audit");
    int events = Options.events(300_000);
    Deque<AutoCloseable> open = new ArrayDeque<>();
    try {
      Deployment service = own(open, deployment("service")).start();
      Driver ours = new Driver(service, Workload.of(NETWORKS, SIZE)).imported();
      Workload same = Workload.of(NETWORKS, SIZE);
      Map<String, DoubleSupplier> rivals = new LinkedHashMap<>();
      rivals.put("the service", () -> ours.throughput(events));
      Floor floor = null;
      if (rows.contains("floor")) {
        floor = own(open, new Floor(service, own(open, deployment("floor"))));
        // The imports, so that its stores are as full as the service's.
        floor.repeat();
        rivals.put("the same records, with nothing decoded or solved", floor::repeat);
      }
      if (rows.contains("one-put")) {
        Driver driver = new Driver(own(open, deployment("one-put")), same);
        own(open, Baselines.onePut(driver.target(), NETWORKS * SIZE));
        rivals.put("one RocksDB put and one output", () -> driver.throughput(events));
      }
      if (rows.contains("scratch")) {
        Driver driver = new Driver(own(open, deployment("scratch")), same);
        own(
            open,
            Baselines.fromScratch(
                driver.target(), NETWORKS * SIZE, Workload.of(NETWORKS, SIZE).trees()));
        rivals.put("solving from scratch on each event", () -> driver.throughput(1000));
      }
      double[] rates = medians(rivals.values().toArray(DoubleSupplier[]::new));
      Table table =
          new Table(
              "Throughput on " + NETWORKS + " networks of " + SIZE + " nodes, " + where,
              "What",
              "Events/s",
              "The service against it");
      List<String> names = List.copyOf(rivals.keySet());
      for (int i = 0; i < rates.length; i++) {
        table.row(names.get(i), rates[i], i == 0 ? "" : rates[0] / rates[i]);
      }
      service.stop();
      if (!service.records(service.cluster.topics().rejections()).isEmpty()) {
        throw new IllegalStateException("the workload was not all accepted");
      }
      if (rows.contains("audit")) {
        long start = System.nanoTime();
        long records =
            new Audit(DeploymentTopics.of(service.cluster), null, false, List.of())
                .run(Progress.NONE)
                .tally()
                .counts()
                .get("records");
        double audit = records / ((System.nanoTime() - start) / 1e9);
        table.row("audit of those " + records + " records", audit, rates[0] / audit);
      }
      if (floor != null) {
        floor.compare();
      }
    } finally {
      open.forEach(part -> Utils.closeQuietly(part, "a rival"));
    }
  }

  void latency() {
    int events = Options.events(8000);
    try (Deployment service = deployment("service").start();
        Deployment bare = deployment("bare");
        KafkaStreams ignored = Baselines.passThrough(bare)) {
      List<Driver> drivers =
          List.of(
              new Driver(service, Workload.of(NETWORKS, SIZE)).imported(),
              new Driver(bare, Workload.of(NETWORKS, SIZE)));
      drivers.forEach(driver -> driver.throughput(12 * events));
      drivers.forEach(driver -> driver.latency(events));
      List<List<Histogram>> rounds =
          IntStream.range(0, ROUNDS)
              .mapToObj(round -> drivers.stream().map(driver -> driver.latency(events)).toList())
              .toList();
      Table table =
          new Table(
              "From event to committed output at 1,000 events/s, " + where,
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

  /** One partition, under a prefix that starts with the name. */
  private Deployment deployment(String name) {
    Map<String, String> settings = new HashMap<>(stack.asMap());
    settings.remove("state.dir");
    settings.putAll(Options.settings());
    return new Deployment(
        new Settings(settings)
            .with(Setting.TOPIC_PREFIX, name + DEPLOYMENTS.incrementAndGet())
            .with(Setting.TOPIC_PARTITIONS, 1));
  }

  private static <T extends AutoCloseable> T own(Deque<AutoCloseable> open, T part) {
    open.push(part);
    return part;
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
