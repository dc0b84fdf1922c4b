package dev.coppice.cli.terminal;

import dev.coppice.network.model.Node;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.NodeCsvWriter;
import dev.coppice.results.export.NodeGeoJsonWriter;
import dev.coppice.results.export.PlanColumns;
import java.io.IOException;
import java.util.List;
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

  /** Every node, with whether it is one of {@code plan}. */
  public void printPlan(Terminal terminal, List<Node> nodes, List<String> plan) throws IOException {
    List<Column> columns = PlanColumns.ofPlan(nodes, plan);
    if (kind == Kind.CSV) {
      NodeCsvWriter.write(terminal.out(), nodes, columns);
    } else {
      NodeGeoJsonWriter.write(terminal.out(), nodes, columns);
    }
  }
}
