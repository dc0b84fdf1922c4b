package dev.coppice.files.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.coppice.network.model.Node;
import java.io.IOException;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    List<Column> columns = Column.ofNodes(nodes);
    columns.addAll(extra);

    Map<String, double[]> positions = new HashMap<>();
    for (Node node : nodes) {
      if (node.x() != null && node.y() != null) {
        positions.put(node.id(), new double[] {node.x(), node.y()});
      }
    }
    out.append("{\"type\":\"FeatureCollection\",\"features\":[");
    StringWriter feature = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(feature)) {
      json.setRootValueSeparator(null);
      for (int row = 0; row < nodes.size(); row++) {
        Node node = nodes.get(row);
        json.writeStartObject();
        json.writeStringField("type", "Feature");
        geometry(json, positions.get(node.parentId()), positions.get(node.id()));
        properties(json, columns, row);
        json.writeEndObject();
        json.flush();
        out.append(row == 0 ? "\n" : ",\n").append(feature.getBuffer());
        feature.getBuffer().setLength(0);
      }
    }
    out.append("\n]}\n");
  }

  private static void geometry(JsonGenerator json, double @Nullable [] from, double @Nullable [] to)
      throws IOException {
    if (to == null) {
      json.writeNullField("geometry");
      return;
    }
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", from == null ? "Point" : "LineString");
    json.writeFieldName("coordinates");
    if (from == null) {
      json.writeArray(to, 0, 2);
    } else {
      json.writeStartArray();
      json.writeArray(from, 0, 2);
      json.writeArray(to, 0, 2);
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
