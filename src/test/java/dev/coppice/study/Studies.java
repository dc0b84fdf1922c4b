package dev.coppice.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Small studies for the tests of this package. */
final class Studies {
  static final Path STREETS = Path.of("examples/town/streets.geojson");
  static final Path BUILDINGS = Path.of("examples/town/buildings.geojson");

  private Studies() {}

  static StudyBuilder town() {
    return Study.builder().links(STREETS).nodes(BUILDINGS).rootAt(9.4997, 50.1).rootCost("500");
  }

  /** Rows of text, with " / " or a line break between the lines and the header first. */
  static Source rows(String name, String lines) {
    List<List<String>> all =
        Stream.of(lines.strip().split(" / |\n", -1))
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    return Source.rows(name, all.get(0), all.subList(1, all.size()));
  }

  /** From r to the customer c, for 2 by way of a and for 10 by way of b. */
  static StudyBuilder square() {
    return Study.builder()
        .links(rows("links", "from,to,cost / r,a,1 / a,c,1 / r,b,5 / b,c,5"))
        .nodes(rows("nodes", "node,profit / c,60"))
        .root("r")
        .rootCost("10");
  }

  /** Each node as {@code id<parent profit/cost}. */
  static List<String> brief(RoutedTree tree) {
    return tree.nodes()
        .map(
            node ->
                node.id()
                    + "<"
                    + Objects.requireNonNullElse(node.parentId(), "")
                    + " "
                    + node.profit()
                    + "/"
                    + node.cost())
        .toList();
  }
}
