package dev.coppice.routing;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Street graphs for tests and benchmarks: public instances, and generated grids. */
public final class Meshes {
  private Meshes() {}

  /** A public instance, with its profit less cost at a root cost of 1. */
  public record Published(Path links, Path nodes, int root, double bestKnown, double provedAtMost) {
    public String name() {
      return nodes.getFileName().toString().replace(".csv", "");
    }

    public boolean isIn(String folder) {
      return links.getParent().endsWith(folder);
    }

    public Graph graph(long rootCost) throws IOException {
      List<String[]> rows = rows(links);
      int size = 0;
      for (String[] row : rows) {
        size = Math.max(size, Math.max(Integer.parseInt(row[0]), Integer.parseInt(row[1])) + 1);
      }
      Graph graph = new Graph(size, root);
      for (String[] row : rows) {
        int a = Integer.parseInt(row[0]);
        graph.addLink(a, Integer.parseInt(row[1]), Amounts.parse(row[2]), 0, Pin.NONE);
      }
      for (String[] row : rows(nodes)) {
        graph.setNode(Integer.parseInt(row[0]), Amounts.parse(row[1]), 0, Pin.NONE);
      }
      graph.setNode(root, graph.nodeProfit[root], rootCost * Amounts.ONE, Pin.NONE);
      return graph;
    }
  }

  /** The instances that a table such as meshes/expected.csv lists. */
  public static List<Published> published(Path table) throws IOException {
    List<Published> all = new ArrayList<>();
    for (String[] row : rows(table)) {
      all.add(
          new Published(
              table.resolveSibling(row[0]),
              table.resolveSibling(row[1]),
              Integer.parseInt(row[2]),
              Double.parseDouble(row[3]),
              Double.parseDouble(row[4])));
    }
    return all;
  }

  /**
   * A square of streets with the root in its middle. A fifth of the streets are missing, the others
   * cost 50 to 150, and a share of the corners have a customer, who is worth more near the middle.
   */
  public static Graph grid(int side, double customers, long rootCost, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int root = side / 2 * side + side / 2;
    Graph graph = new Graph(side * side, root);
    for (int v = 0; v < side * side; v++) {
      int x = v % side;
      int y = v / side;
      if (x + 1 < side && (random.nextInt(5) > 0 || v == root)) {
        graph.addLink(v, v + 1, random.nextLong(50, 151) * Amounts.ONE, 0, Pin.NONE);
      }
      if (y + 1 < side && random.nextInt(5) > 0) {
        graph.addLink(v, v + side, random.nextLong(50, 151) * Amounts.ONE, 0, Pin.NONE);
      }
      if (random.nextDouble() < customers) {
        double away = Math.hypot(x - side / 2.0, y - side / 2.0) / side;
        double worth = random.nextDouble() * 300 / Math.sqrt(customers) * (1 - away);
        graph.setNode(v, Math.round(worth) * Amounts.ONE, 0, Pin.NONE);
      }
    }
    graph.setNode(root, 0, rootCost * Amounts.ONE, Pin.NONE);
    return graph;
  }

  /** Writes a graph's link costs and node profits as an edge list and a node table. */
  public static Published write(Graph graph, Path folder) throws IOException {
    Published files =
        new Published(
            folder.resolve("links.csv"),
            folder.resolve("grid.csv"),
            graph.root,
            Double.NaN,
            Double.NaN);
    boolean[] linked = new boolean[graph.nodes()];
    try (Writer out = Files.newBufferedWriter(files.links())) {
      out.write("from,to,cost\n");
      for (int link = 0; link < graph.links; link++) {
        int a = graph.ends[2 * link];
        int b = graph.ends[2 * link + 1];
        linked[a] = true;
        linked[b] = true;
        out.write(a + "," + b + "," + Amounts.format(graph.linkCost[link]) + "\n");
      }
    }
    try (Writer out = Files.newBufferedWriter(files.nodes())) {
      out.write("node,profit\n");
      for (int v = 0; v < linked.length; v++) {
        if (linked[v] && graph.nodeProfit[v] != 0) {
          out.write(v + "," + Amounts.format(graph.nodeProfit[v]) + "\n");
        }
      }
    }
    return files;
  }

  private static List<String[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }
}
