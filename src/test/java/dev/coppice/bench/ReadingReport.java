package dev.coppice.bench;

import dev.coppice.cli.FileReading;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/**
 * The time to read tables with and without formulas, and maps of two sizes. It is CPU time of the
 * reading thread.
 */
final class ReadingReport {
  private static final int ROWS = 1_000_000;
  private static final int RUNS = 3;
  private static final String ROOT = "--root 0 --root-cost 1 ";

  private final FileReading files;

  private ReadingReport(Path folder) {
    files = new FileReading(folder);
  }

  static void run() throws IOException {
    Path folder = Files.createTempDirectory("coppice-bench");
    try {
      new ReadingReport(folder).formulas();
      new ReadingReport(folder).towns();
    } finally {
      Utils.delete(folder.toFile());
    }
  }

  private void formulas() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("from,to,length,price,built,kind,homes\n");
    for (int i = 1; i <= ROWS; i++) {
      text.append(random.nextInt(i))
          .append(',')
          .append(i)
          .append(',')
          .append(random.nextInt(5000) / 10.0)
          .append(',')
          .append(40 + random.nextInt(90))
          .append(',')
          .append(random.nextInt(10) / 9)
          .append(random.nextBoolean() ? ",road," : ",verge,")
          .append(random.nextInt(9))
          .append('\n');
    }
    String file = files.save("links.csv", text.toString());
    Table table =
        new Table(
            "Reading an edge list of a million rows.", "Flags", "CPU seconds", "Times the first");
    double plain = 0;
    for (String flags :
        List.of(
            "--cost-column length",
            "--cost-formula 'IF(built > 0, 0, length * price)'",
            "--cost-formula 'length * SWITCH(kind, \"road\", price, \"verge\", 35) / 3' --profit-formula 'homes * 0.4 * 360' --where 'kind != \"footway\"'")) {
      double seconds = seconds(files.with(ROOT + flags, file));
      plain = plain == 0 ? seconds : plain;
      table.row("`" + flags + "`", seconds, seconds / plain);
    }
  }

  private void towns() {
    Table table =
        new Table(
            "Reading and joining a town of GeoJSON, with --break-loops.",
            "Buildings",
            "CPU seconds",
            "Times the first");
    seconds(town(10_000));
    double small = seconds(town(10_000));
    table.row("10,000", small, 1.0);
    double large = seconds(town(100_000));
    table.row("100,000", large, large / small);
  }

  /** A grid of bent streets 100 m apart, with ten houses in each block. */
  private String[] town(int buildings) {
    int side = (int) Math.sqrt(buildings / 10.0);
    Random random = new Random(1);
    List<String> streets = new ArrayList<>();
    for (int i = 0; i <= side; i++) {
      for (int j = 0; j < side; j++) {
        streets.add(
            feature("h" + i + "-" + j, "LineString", line(j, i, j + 0.5, i + 0.03, j + 1, i)));
        streets.add(
            feature("v" + i + "-" + j, "LineString", line(i, j, i + 0.03, j + 0.5, i, j + 1)));
      }
    }
    List<String> houses = new ArrayList<>();
    for (int i = 0; i < buildings; i++) {
      double x = random.nextDouble() * side;
      double y = random.nextDouble() * side;
      houses.add(
          feature(
              "b" + i,
              "Polygon",
              "[" + line(x, y, x + 0.1, y, x + 0.1, y + 0.1, x, y + 0.1, x, y) + "]"));
    }
    return files.with(
        "--root-at 9,50 --root-cost 1 --profit-formula 1 --break-loops",
        layer("streets.geojson", streets),
        "--nodes",
        layer("buildings.geojson", houses));
  }

  private String layer(String name, List<String> features) {
    return files.save(
        name,
        "{\"type\":\"FeatureCollection\",\"features\":[" + String.join(",\n", features) + "]}");
  }

  private static String feature(String id, String type, String coordinates) {
    return "{\"type\":\"Feature\",\"properties\":{\"id\":\"%s\"},\"geometry\":{\"type\":\"%s\",\"coordinates\":%s}}"
        .formatted(id, type, coordinates);
  }

  private static String line(double... blocks) {
    return IntStream.range(0, blocks.length / 2)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "[%.7f,%.7f]",
                    9 + blocks[2 * i] / 717,
                    50 + blocks[2 * i + 1] / 1112))
        .collect(Collectors.joining(",", "[", "]"));
  }

  private double seconds(String[] command) {
    files.load(command);
    return Table.median(
        DoubleStream.generate(
                () -> {
                  long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                  files.load(command);
                  return (double)
                          (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start)
                      / 1e9;
                })
            .limit(RUNS));
  }
}
