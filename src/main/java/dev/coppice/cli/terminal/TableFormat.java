package dev.coppice.cli.terminal;

import dev.coppice.files.export.Column;
import dev.coppice.files.export.NodeCsvWriter;
import dev.coppice.files.export.NodeGeoJsonWriter;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** {@code --format} for a command whose result can also be a table with a row for each node. */
public final class TableFormat {
  enum Kind {
    TEXT,
    JSON,
    CSV,
    GEOJSON
  }

  @Option(
      names = "--format",
      paramLabel = "text|json|csv|geojson",
      description =
          "text for people (default), json with one object a line, or every node as csv or geojson.")
  private Kind kind = Kind.TEXT;

  public boolean isJson() {
    return kind == Kind.JSON;
  }

  public boolean isTable() {
    return kind == Kind.CSV || kind == Kind.GEOJSON;
  }

  public void printTable(Terminal terminal, List<Node> nodes, Column... columns)
      throws IOException {
    if (kind == Kind.CSV) {
      NodeCsvWriter.write(terminal.out(), nodes, List.of(columns));
    } else {
      NodeGeoJsonWriter.write(terminal.out(), nodes, List.of(columns));
    }
  }

  /** Every node, with whether it is one of {@code plan}. */
  public void printPlan(Terminal terminal, List<Node> nodes, List<String> plan) throws IOException {
    Set<String> ids = new HashSet<>(plan);
    printTable(terminal, nodes, Column.flag("inPlan", row -> ids.contains(nodes.get(row).id())));
  }
}
