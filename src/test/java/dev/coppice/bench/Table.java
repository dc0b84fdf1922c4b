package dev.coppice.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Prints results as Markdown, to three significant digits. */
final class Table {
  Table(String title, Object... headings) {
    System.out.println("\n" + title + "\n");
    row(headings);
    row(Collections.nCopies(headings.length, "---").toArray());
  }

  void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double number ? round(number) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  static String round(double number) {
    return BigDecimal.valueOf(number).round(new MathContext(3)).toPlainString();
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
