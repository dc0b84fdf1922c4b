package dev.coppice.web.features;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.coppice.network.model.Node;
import dev.coppice.results.export.Column;
import dev.coppice.results.export.NodeGeoJsonWriter;
import dev.coppice.results.export.PlanColumns;
import dev.coppice.web.cache.VersionView;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a network as features: each node as the link from its parent. A GIS takes a
 * layer's types from its first few features, so all geometries are lines and all amounts have a
 * decimal point.
 */
final class FeatureLayer {
  private static final String NO_LON_LAT =
      "The positions of this network are missing, or do not look like longitudes and latitudes, so its features have no geometry. Send longitude as x and latitude as y, or import it from a map.";

  private final VersionView view;
  private final List<Node> nodes;
  private final List<Column> columns = new ArrayList<>();

  FeatureLayer(VersionView view) {
    this.view = view;
    nodes = view.isEmpty() ? List.of() : view.solved().study().nodes();
    if (!view.isEmpty()) {
      List<Column> all = Column.ofNodes(nodes);
      all.addAll(PlanColumns.ofRollout(view.solved().rollout(), null));
      all.add(Column.number("x", row -> Objects.toString(nodes.get(row).x(), null)));
      all.add(Column.number("y", row -> Objects.toString(nodes.get(row).y(), null)));
      all.forEach(
          column ->
              columns.add(
                  column.kind() == Column.Kind.NUMBER && !column.name().equals("phase")
                      ? withPoint(column)
                      : column));
      String version = Long.toString(version());
      columns.add(Column.number("version", row -> version));
    }
  }

  int size() {
    return nodes.size();
  }

  long version() {
    return view.summary().version();
  }

  /** Why there are no geometries, or null if there are. */
  @Nullable String note() {
    return view.isEmpty() || view.hasLonLat() ? null : NO_LON_LAT;
  }

  /** A negative number if there is no such node. */
  int rowOf(String nodeId) {
    return IntStream.range(0, size())
        .filter(row -> nodes.get(row).id().equals(nodeId))
        .findFirst()
        .orElse(-1);
  }

  boolean inPlan(int row) {
    return view.solved().study().inPlan(row);
  }

  int phase(int row) {
    return view.solved().rollout().phaseOf(row);
  }

  /** The parent's position and then the node's, or null unless both are known. */
  double @Nullable [] line(int row) {
    if (row == 0 || !view.hasLonLat()) {
      return null;
    }
    Node from = nodes.get(view.solved().study().parentOf(row));
    Node to = nodes.get(row);
    return from.x() == null || from.y() == null || to.x() == null || to.y() == null
        ? null
        : new double[] {from.x(), from.y(), to.x(), to.y()};
  }

  /** Writes the members of a feature, whose object the caller has begun. */
  void write(JsonGenerator json, int row) throws IOException {
    json.writeStringField("id", PathId.of(nodes.get(row).id()));
    NodeGeoJsonWriter.writeMembers(json, line(row), columns, row);
  }

  private static Column withPoint(Column column) {
    return Column.number(
        column.name(),
        row -> {
          String value = column.value(row);
          return value == null || value.matches(".*[.eE].*") ? value : value + ".0";
        });
  }
}
