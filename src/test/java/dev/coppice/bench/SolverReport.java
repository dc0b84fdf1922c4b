package dev.coppice.bench;

import dev.coppice.network.Network;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Shape;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks, each next to its baseline, and prints their ratios. */
final class SolverReport {
  private static final int MILLION = 1_000_000;

  private SolverReport() {}

  static void edits() {
    Table table =
        new Table(
            "One edit with its delta",
            "Shape",
            "Newton, 1M (ms)",
            "Edit, 1M (µs)",
            "Times faster",
            "Edit, 10k (µs)",
            "1M against 10k",
            "Whole event, 1M (µs)");
    for (Shape shape : Shape.values()) {
      double newton = sized("StaticBench.newton", shape, MILLION);
      double large = sized("EditBench.edit", shape, MILLION);
      double small = sized("EditBench.edit", shape, 10_000);
      table.row(
          name(shape),
          newton / 1000,
          large,
          newton / large,
          small,
          large / small,
          sized("EditBench.event", shape, MILLION));
    }
  }

  static void hostile() {
    Table table =
        new Table(
            "Hostile edits at 1M nodes: times slower than Newton (edit, ms)",
            "Shape",
            "Root's cost swings",
            "All ratios tied",
            "Every node flips");
    for (Shape shape : Shape.values()) {
      List<String> cells =
          List.of(HostileBench.Attack.values()).stream()
              .map(
                  attack -> {
                    double edit = micros("HostileBench.edit", shape, "attack", attack);
                    return Table.round(
                            edit / micros("HostileBench.newton", shape, "attack", attack))
                        + " ("
                        + Table.round(edit / 1000)
                        + ")";
                  })
              .toList();
      table.row(name(shape), cells.get(0), cells.get(1), cells.get(2));
    }
  }

  static void statics() {
    Table table =
        new Table(
            "Full solves at 1M nodes",
            "Shape",
            "newton (ms)",
            "linear (ms)",
            "bisection (ms)",
            "auto against the fastest",
            "linear against newton",
            "linear a node, 10M against 1M",
            "phases against newton");
    for (Shape shape : Shape.values()) {
      double newton = sized("StaticBench.newton", shape, MILLION);
      double auto = sized("StaticBench.auto", shape, MILLION);
      double linear = sized("StaticBench.linear", shape, MILLION);
      double bisection = sized("StaticBench.bisection", shape, MILLION);
      table.row(
          name(shape),
          newton / 1000,
          linear / 1000,
          bisection / 1000,
          auto / Math.min(newton, Math.min(linear, bisection)),
          linear / newton,
          sized("StaticBench.linear", shape, 10 * MILLION) / 10 / linear,
          sized("StaticBench.phases", shape, MILLION) / newton);
    }
  }

  static void plot(Path file) throws IOException {
    Map<String, Map<Integer, Double>> series = new LinkedHashMap<>();
    for (int size = 1000; size <= 10 * MILLION; size *= 10) {
      series
          .computeIfAbsent("full solve, linear", k -> new LinkedHashMap<>())
          .put(size, sized("StaticBench.linear", Shape.RANDOM, size));
      series
          .computeIfAbsent("full solve, Newton", k -> new LinkedHashMap<>())
          .put(size, sized("StaticBench.newton", Shape.RANDOM, size));
      series
          .computeIfAbsent("one edit", k -> new LinkedHashMap<>())
          .put(size, sized("EditBench.edit", Shape.RANDOM, size));
    }
    Plot.write(file, series);
    System.out.println("\nWrote " + file);
  }

  static void heap() {
    Table table =
        new Table(
            "Heap a loaded node, at 1M nodes with 16-byte ids",
            "Nodes have",
            "Bytes",
            "The cache's estimate");
    heap(table, "id, parent and amounts", node -> node);
    heap(
        table,
        "coordinates too",
        n -> new Node(n.id(), n.parentId(), n.profit(), n.cost(), n.pin(), null, 1.0, 2.0));
  }

  private static void heap(Table table, String title, UnaryOperator<Node> dress) {
    long before = usedHeap();
    Network network =
        Network.restore(
            NetworkHead.start("n"),
            Shape.RANDOM.sample(MILLION, 1).nodes().stream().map(dress).iterator());
    long held = usedHeap() - before;
    table.row(title, held / (double) MILLION, network.heapBytes() / (double) MILLION);
  }

  private static long usedHeap() {
    System.gc();
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static String name(Shape shape) {
    return shape.name().toLowerCase(Locale.ROOT);
  }

  private static double sized(String benchmark, Shape shape, int size) {
    return micros(benchmark, shape, "size", size);
  }

  /** The median of the iterations' mean times, in a JVM of its own. */
  private static double micros(String benchmark, Shape shape, String parameter, Object value) {
    String heap = value.equals(10 * MILLION) ? "4g" : "1g";
    try {
      return new Runner(
              new OptionsBuilder()
                  .include("\\." + benchmark + "$")
                  .param("shape", shape.name())
                  .param(parameter, value.toString())
                  .mode(Mode.AverageTime)
                  .timeUnit(TimeUnit.MICROSECONDS)
                  .forks(1)
                  .jvmArgs("-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch")
                  .warmupIterations(3)
                  .warmupTime(TimeValue.milliseconds(500))
                  .measurementIterations(5)
                  .measurementTime(TimeValue.milliseconds(400))
                  .verbosity(VerboseMode.SILENT)
                  .shouldFailOnError(true)
                  .build())
          .runSingle()
          .getPrimaryResult()
          .getStatistics()
          .getPercentile(50);
    } catch (RunnerException e) {
      throw new IllegalStateException(benchmark + " failed", e);
    }
  }
}
