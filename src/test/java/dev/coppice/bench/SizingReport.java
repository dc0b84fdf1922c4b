package dev.coppice.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.management.OperatingSystemMXBean;
import dev.coppice.Launched;
import dev.coppice.PublicData;
import dev.coppice.cli.Cli;
import dev.coppice.json.Json;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Whole {@code solve --sizes} commands, each in a process of its own with a 2 GiB heap. */
public final class SizingReport {
  private static final int BUILDINGS = 50_000;
  private static final int BLOCK = 224;
  private static final List<String> PRICES =
      List.of(
          "--root-cost=1",
          "--discount=8%",
          "--years=40",
          "--profit-formula=kw * (flh * 0.16 - 200)",
          "--load-formula=kw",
          "--cost-formula=length * cost_per_m",
          "--running-cost-formula=length * loss_per_m * 200");

  private final Path folder;
  private final Table table =
      new Table(
          "Sized plans",
          "Network",
          "Buildings connected",
          "Net present value",
          "Of the best known, %",
          "Gap to the bound, %",
          "CPU seconds",
          "Seconds");

  private SizingReport(Path folder) {
    this.folder = folder;
  }

  /** Runs one command, and prints the nanoseconds of CPU time that its process took. */
  public static void main(String[] args) {
    Cli.run(args).succeeded();
    System.out.println(
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime());
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("coppice-bench");
    try {
      new SizingReport(folder).report();
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private void report() throws Exception {
    List<String> rows = Options.rows("district", "towns");
    Path heat = PublicData.FOLDER.resolve("heat").toAbsolutePath();
    if (rows.contains("district") && Files.exists(heat)) {
      String tree = heat.resolve("tree.csv").toString();
      String loads = "--nodes=" + heat.resolve("loads.csv");
      String sizes = "--sizes=" + heat.resolve("pipes.csv");
      row("district", 4_620_689, tree, loads, sizes);
      row("district, --capacity 5200", 2_840_205, tree, loads, sizes, "--capacity=5200");
      row(
          "district, with diversity",
          5_338_827,
          tree,
          loads,
          sizes,
          "--diversity-formula=0.62 + 0.38 / n");
      row(
          "district, --route",
          5_107_666,
          heat.resolve("links.csv").toString(),
          loads,
          sizes,
          "--root=plant",
          "--route");
    }
    if (rows.contains("towns")) {
      towns();
    }
  }

  private void towns() throws Exception {
    String sizes = "--sizes=" + catalogue();
    Random random = new Random(1);
    String bushy = town("bushy", junction -> 1 + random.nextInt(junction - 1));
    row("bushy town", Double.NaN, bushy, sizes);
    row("bushy town, --capacity 100000", Double.NaN, bushy, sizes, "--capacity=100000");
    String comb = town("comb", junction -> junction % BLOCK == 1 ? junction - BLOCK : junction - 1);
    row("comb of long streets", Double.NaN, comb, sizes);
    row("comb, --capacity 100000", Double.NaN, comb, sizes, "--capacity=100000");
  }

  /** Each size holds twice the last, up to 1.3 GW. */
  private Path catalogue() throws IOException {
    StringBuilder rows = new StringBuilder("size,capacity,cost_per_m,loss_per_m\n");
    for (int size = 0; size < 16; size++) {
      rows.append(
          String.format(
              Locale.ROOT,
              "S%d,%d,%.0f,%.4f%n",
              size,
              40 << size,
              600 + 100 * Math.pow(1.38, size),
              0.012 + 0.0025 * size));
    }
    return Files.writeString(folder.resolve("sizes.csv"), rows);
  }

  /**
   * A building at each junction. No two loads are alike, which makes the lists as long as can be.
   */
  private String town(String name, IntUnaryOperator parentOf) throws IOException {
    Random random = new Random(2);
    StringBuilder rows = new StringBuilder("id,parent,length,kw,flh\nj0,,0,0,0\n");
    for (int i = 1; i <= BUILDINGS; i++) {
      rows.append(
          String.format(
              Locale.ROOT,
              "j%d,j%d,%.2f,0,0%n",
              i,
              i == 1 ? 0 : parentOf.applyAsInt(i),
              5 + 20 * random.nextDouble()));
      rows.append(
          String.format(
              Locale.ROOT,
              "b%d,j%d,%.2f,%.6f,%d%n",
              i,
              i,
              5 + 15 * random.nextDouble(),
              Math.exp(2.7 + 0.8 * random.nextGaussian()),
              2000 + random.nextInt(1000)));
    }
    return Files.writeString(folder.resolve(name + ".csv"), rows).toString();
  }

  private void row(String name, double bestKnown, String... flags) throws Exception {
    Path answer = folder.resolve("plan.json");
    List<String> args =
        new ArrayList<>(
            List.of(
                Launched.JAVA,
                "-Xmx2g",
                "-XX:+UseSerialGC",
                "-cp",
                absoluteClassPath(),
                SizingReport.class.getName(),
                "solve",
                "--output=" + answer));
    // As bin/coppice does for small files without --route.
    if (name.startsWith("district") && !List.of(flags).contains("--route")) {
      args.add(1, "-XX:TieredStopAtLevel=1");
    }
    args.addAll(List.of(flags));
    args.addAll(PRICES);
    long start = System.nanoTime();
    try (Launched process = new Launched(folder, Map.of(), args)) {
      if (process.process().waitFor() != 0) {
        throw new IllegalStateException(args + " failed: " + process.output());
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      JsonNode plan = Json.MAPPER.readTree(answer.toFile());
      double npv = plan.at("/investment/npv").asDouble();
      table.row(
          name,
          plan.at("/quantities/customers").asInt(),
          String.format(Locale.ROOT, "%,.0f", npv),
          Double.isNaN(bestKnown) ? "" : String.format(Locale.ROOT, "%.2f", 100 * npv / bestKnown),
          plan.at("/sizing/optimal").asBoolean()
              ? "exact"
              : Table.round(100 * plan.at("/sizing/gap").asDouble()),
          Long.parseLong(process.output().strip().lines().reduce("", (earlier, last) -> last))
              / 1e9,
          seconds);
    }
  }

  private static String absoluteClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
