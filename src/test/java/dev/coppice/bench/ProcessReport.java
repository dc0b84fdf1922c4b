package dev.coppice.bench;

import dev.coppice.Launched;
import dev.coppice.cli.Cli;
import dev.coppice.files.export.NodeCsvWriter;
import dev.coppice.solver.Shape;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;

/** Whole commands, as a user starts them: the packaged jar in a fresh JVM with its defaults. */
final class ProcessReport {
  private static final String ANY_PORTS = "--kafka-port 0 --registry-port 0 --http-port 0";

  private final Path folder;

  private ProcessReport(Path folder) {
    this.folder = folder;
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("coppice-bench");
    try {
      new ProcessReport(folder).report();
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private void report() throws Exception {
    write("small.csv", 10_000);
    write("large.csv", 1_000_000);
    Table table = new Table("Whole commands", "What", "Seconds");
    table.row(
        "solve, 10,000 nodes", median(7, () -> seconds(Map.of(), "solve small.csv", "Best plan")));
    table.row(
        "solve, 1M nodes", median(3, () -> seconds(Map.of(), "solve large.csv", "Best plan")));
    table.row(
        "demo, to its first recommendation",
        median(3, () -> seconds(Map.of(), "demo --exit " + ANY_PORTS, "v1 (survey)")));
    double[][] rounds = new double[3][];
    for (int round = 0; round < rounds.length; round++) {
      rounds[round] = importAndRestore("data-" + round);
    }
    table.row(
        "import, 1M nodes, to the committed outcome",
        Table.median(Arrays.stream(rounds).mapToDouble(round -> round[0])));
    table.row(
        "start of that stack with its local state deleted, to the next outcome",
        Table.median(Arrays.stream(rounds).mapToDouble(round -> round[1])));
  }

  private double[] importAndRestore(String data) throws Exception {
    String run = "run --embedded --data-dir " + data + " " + ANY_PORTS;
    double imported;
    try (Launched service = launch(Map.of(), run)) {
      imported = seconds(addresses(service), "import large.csv --network large", "large v1");
      service.process().destroy();
      service.awaitExit();
    }
    Utils.delete(folder.resolve(data).resolve("state").toFile());
    long start = System.nanoTime();
    try (Launched service = launch(Map.of(), run)) {
      Map<String, String> environment = addresses(service);
      Cli.run(environment, "{\"networkId\":\"large\"}", "send").succeeded();
      Cli.run(environment, "", "watch", "--from-beginning", "--max", "2").succeeded();
      return new double[] {imported, (System.nanoTime() - start) / 1e9};
    }
  }

  private static Map<String, String> addresses(Launched service) throws IOException {
    service.awaitOutput("Coppice is ready");
    return Map.of(
        "COPPICE_BOOTSTRAP_SERVER",
        service.awaitOutput("Kafka +(\\S+)"),
        "COPPICE_SCHEMA_REGISTRY",
        service.awaitOutput("Registry +(\\S+)"));
  }

  /** Until the command exits, or for the demo, until it prints its first result. */
  private double seconds(Map<String, String> environment, String command, String result)
      throws Exception {
    long start = System.nanoTime();
    try (Launched process = launch(environment, command)) {
      while (command.startsWith("demo")
          && process.process().isAlive()
          && !process.output().contains(result)) {
        Thread.sleep(20);
      }
      long end = System.nanoTime();
      if (!command.startsWith("demo")) {
        process.process().waitFor();
        end = System.nanoTime();
      }
      if (process.awaitExit() != 0 || !process.output().contains(result)) {
        throw new IllegalStateException(command + " failed: " + process.output());
      }
      return (end - start) / 1e9;
    }
  }

  private Launched launch(Map<String, String> environment, String command) throws IOException {
    List<String> words = new ArrayList<>(List.of(Launched.JAVA, "-jar", Launched.JAR.toString()));
    words.addAll(List.of(command.split(" ", -1)));
    return new Launched(folder, environment, words);
  }

  private void write(String name, int size) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
      NodeCsvWriter.write(out, Shape.RANDOM.sample(size, 1).nodes(), List.of());
    }
  }

  private static double median(int rounds, Callable<Double> measure) throws Exception {
    double[] values = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      values[i] = measure.call();
    }
    return Table.median(Arrays.stream(values));
  }
}
