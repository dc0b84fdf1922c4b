package dev.coppice.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Time against tree size, on two logarithmic axes, as SVG. */
final class Plot {
  private static final List<String> SIZES = List.of("1k", "10k", "100k", "1M", "10M");
  private static final List<String> TIMES =
      List.of("0.1 µs", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s");
  private static final List<String> COLOURS = List.of("#8a6d3b", "#555555", "#1b7a43");

  private final StringBuilder svg = new StringBuilder();

  private Plot() {}

  /** Each series maps a size to microseconds. */
  static void write(Path file, Map<String, Map<Integer, Double>> series) throws IOException {
    Plot plot = new Plot();
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 380' font-family='sans-serif' font-size='13'>");
    plot.add(
        "<title>Time against tree size, random trees</title><rect width='720' height='380' fill='white'/>");
    for (int i = 0; i < TIMES.size(); i++) {
      double y = y(Math.pow(10, i - 1));
      plot.add(
          "<path d='M70 %.1fH550' stroke='#e2e2e2'/><text x='62' y='%.1f' text-anchor='end'>%s</text>",
          y, y + 4, TIMES.get(i));
    }
    for (int i = 0; i < SIZES.size(); i++) {
      plot.add(
          "<text x='%.1f' y='350' text-anchor='middle'>%s</text>",
          x(Math.pow(10, i + 3)), SIZES.get(i));
    }
    plot.add("<text x='310' y='372' text-anchor='middle'>nodes in a random tree</text>");
    int index = 0;
    double taken = -100;
    for (Map.Entry<String, Map<Integer, Double>> line : series.entrySet()) {
      taken = plot.line(line.getKey(), line.getValue(), COLOURS.get(index++), taken);
    }
    Files.writeString(file, plot.svg.append("</svg>\n"));
  }

  /** Returns the height of the line's label, which is kept below {@code taken}. */
  private double line(String name, Map<Integer, Double> points, String colour, double taken) {
    StringBuilder path = new StringBuilder();
    double last = 0;
    for (Map.Entry<Integer, Double> point : points.entrySet()) {
      last = y(point.getValue());
      path.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(point.getKey()), last));
      add("<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>", x(point.getKey()), last, colour);
    }
    double label = Math.max(last + 4, taken + 16);
    add(
        "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/><text x='562' y='%.1f' fill='%s'>%s</text>",
        path, colour, label, colour, name);
    return label;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static double x(double size) {
    return 70 + 120 * (Math.log10(size) - 3);
  }

  private static double y(double micros) {
    return 330 - 44 * (Math.log10(micros) + 1);
  }
}
