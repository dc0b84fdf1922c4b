package dev.coppice.results.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Streams a FeatureCollection, one feature a line. */
public final class NodeGeoJsonWriter {
  private NodeGeoJsonWriter() {}

  /**
   * Writes a feature for each node: the link from its parent, or a point where the parent is absent
   * or has no position, or no geometry where the node has none. Coordinates are not transformed.
   */
  public static void write(Appendable out, List<Node> nodes, List<Column> extra)
      throws IOException {
    Map<String, double[]> positions = new HashMap<>();
    for (Node node : nodes) {
      if (node.x() != null && node.y() != null) {
        positions.put(node.id(), new double[] {node.x(), node.y()});
      }
    }
    writeShapes(
        out,
        nodes,
        extra,
        node -> {
          double[] from = positions.get(node.parentId());
          double[] to = positions.get(node.id());
          return from == null || to == null ? to : new double[] {from[0], from[1], to[0], to[1]};
        });
  }

  /** Writes each node as its line, given by id as pairs of coordinates, or else as a point. */
  public static void write(
      Appendable out,
      List<Node> nodes,
      List<Column> extra,
      Function<String, double @Nullable []> lines)
      throws IOException {
    writeShapes(
        out,
        nodes,
        extra,
        node -> {
          double[] line = lines.apply(node.id());
          return line != null || node.x() == null || node.y() == null
              ? line
              : new double[] {node.x(), node.y()};
        });
  }

  private static void writeShapes(
      Appendable out,
      List<Node> nodes,
      List<Column> extra,
      Function<Node, double @Nullable []> shapes)
      throws IOException {
    List<Column> columns = Column.ofNodes(nodes);
    columns.addAll(extra);
    out.append("{\"type\":\"FeatureCollection\",\"features\":[");
    StringWriter feature = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(feature)) {
      json.setRootValueSeparator(null);
      for (int row = 0; row < nodes.size(); row++) {
        Node node = nodes.get(row);
        json.writeStartObject();
        writeMembers(json, shapes.apply(node), columns, row);
        json.writeEndObject();
        json.flush();
        out.append(row == 0 ? "\n" : ",\n").append(feature.getBuffer());
        feature.getBuffer().setLength(0);
      }
    }
    out.append("\n]}\n");
  }

  /** Writes the type, geometry and properties of one feature, whose object the caller has begun. */
  public static void writeMembers(
      JsonGenerator json, double @Nullable [] pairs, List<Column> columns, int row)
      throws IOException {
    json.writeStringField("type", "Feature");
    geometry(json, pairs);
    properties(json, columns, row);
  }

  private static void geometry(JsonGenerator json, double @Nullable [] pairs) throws IOException {
    if (pairs == null) {
      json.writeNullField("geometry");
      return;
    }
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", pairs.length == 2 ? "Point" : "LineString");
    json.writeFieldName("coordinates");
    if (pairs.length == 2) {
      json.writeArray(pairs, 0, 2);
    } else {
      json.writeStartArray();
      for (int at = 0; at < pairs.length; at += 2) {
        json.writeArray(pairs, at, 2);
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  private static void properties(JsonGenerator json, List<Column> columns, int row)
      throws IOException {
    json.writeObjectFieldStart("properties");
    for (Column column : columns) {
      String value = column.value(row);
      json.writeFieldName(column.name());
      if (value == null) {
        json.writeNull();
      } else if (column.isText()) {
        json.writeString(value);
      } else {
        json.writeRawValue(value);
      }
    }
    json.writeEndObject();
  }
}
