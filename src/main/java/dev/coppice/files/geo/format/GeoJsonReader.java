package dev.coppice.files.geo.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.OtherFormats;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TextDecoder;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.json.Json;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Reads a FeatureCollection one feature at a time, or features or geometries that follow each
 * other.
 */
public final class GeoJsonReader {
  private final String source;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final List<Feature> features = new ArrayList<>();
  private final List<String> crs = new ArrayList<>();

  private GeoJsonReader(String source) {
    this.source = source;
  }

  public static Layer read(InputFile file, @Nullable Charset encoding, Diagnostics report)
      throws UnreadableFile {
    GeoJsonReader reader = new GeoJsonReader(file.name());
    boolean isUtf8 = TextDecoder.firstBadLine(file.bytes(), UTF_8) == 0;
    String text =
        TextDecoder.decode(file.bytes(), isUtf8 ? null : encoding, file.place(), report)
            .replace('\u001e', ' ');
    // Python writes NaN for a missing number.
    ObjectReader json = Json.MAPPER.reader().with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);
    try (JsonParser parser = json.createParser(text)) {
      while (parser.nextToken() != null) {
        reader.object(parser, json);
      }
    } catch (IOException e) {
      int line =
          e instanceof JsonProcessingException bad && bad.getLocation() != null
              ? bad.getLocation().getLineNr()
              : 0;
      throw new UnreadableFile(
          new Place(file.name(), Math.max(0, line)),
          "this GeoJSON is cut short or malformed. Copy or export the layer again.");
    }
    Row header = new Row(file.place(), reader.columns.keySet().toArray(String[]::new), null);
    return new Layer(header, reader.features, reader.crs, true);
  }

  private void object(JsonParser parser, ObjectReader json) throws IOException, UnreadableFile {
    ObjectNode members = Json.MAPPER.createObjectNode();
    boolean isCollection = false;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
        isCollection = true;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          add(json.readTree(parser));
        }
      } else {
        members.set(name, json.<JsonNode>readTree(parser));
      }
    }
    if (members.hasNonNull("crs")) {
      JsonNode properties = members.get("crs").path("properties");
      crs.add(
          members.get("crs").isTextual()
              ? members.get("crs").asText()
              : properties.path(properties.has("code") ? "code" : "name").asText());
    }
    if (!isCollection) {
      add(members);
    }
  }

  private void add(JsonNode feature) throws UnreadableFile {
    Place place = new Place(source, features.size() + 1, true);
    boolean isBare = feature.has("coordinates") || feature.has("geometries");
    if (!isBare && !feature.path("type").asText().equals("Feature")) {
      Place where = features.isEmpty() ? Place.of(source) : place;
      if (feature.has("arcs") || feature.has("attributes")) {
        throw OtherFormats.convertible(where, feature.has("arcs") ? "TopoJSON" : "Esri JSON");
      }
      throw new UnreadableFile(
          where, "this is JSON, but not a GeoJSON feature. Export the layer as GeoJSON.");
    }
    JsonNode properties = feature.path("properties");
    properties.fieldNames().forEachRemaining(name -> columns.putIfAbsent(name, columns.size()));
    if (columns.size() > Table.MAX_COLUMNS) {
      throw Layer.tooManyColumns(place);
    }
    String[] cells = new String[columns.size()];
    Arrays.fill(cells, "");
    BitSet numbers = new BitSet();
    for (Map.Entry<String, JsonNode> property : properties.properties()) {
      int column = Objects.requireNonNull(columns.get(property.getKey()));
      cells[column] = text(property.getValue());
      numbers.set(column, property.getValue().isNumber());
    }
    String key = text(feature.path("id"));
    try {
      features.add(
          new Feature(
              new Row(place, cells, numbers),
              key.isEmpty() ? null : key,
              geometry(isBare ? feature : feature.path("geometry"))));
    } catch (IllegalArgumentException e) {
      throw new UnreadableFile(
          place, "its geometry is malformed: " + e.getMessage() + ". Export the layer again.");
    }
  }

  private static String text(JsonNode value) {
    if (value.isFloatingPointNumber()) {
      return AttributeText.of(value.doubleValue());
    }
    return value.isNull() || value.isMissingNode()
        ? ""
        : value.isValueNode() ? value.asText() : value.toString();
  }

  private static Geometry geometry(JsonNode geometry) {
    JsonNode coordinates = geometry.path("coordinates");
    String type = geometry.path("type").asText();
    if (geometry.isEmpty() || (coordinates.isEmpty() && !geometry.has("geometries"))) {
      return Feature.empty();
    }
    return switch (type) {
      case "Point" -> Feature.GEOMETRIES.createPoint(point(coordinates));
      case "MultiPoint" -> Feature.GEOMETRIES.createMultiPointFromCoords(points(coordinates));
      case "LineString" -> Geometries.lines(Collections.singletonList(points(coordinates)));
      case "MultiLineString" -> Geometries.lines(each(coordinates, GeoJsonReader::points));
      case "Polygon" -> polygon(coordinates);
      case "MultiPolygon" ->
          Feature.GEOMETRIES.buildGeometry(each(coordinates, GeoJsonReader::polygon));
      case "GeometryCollection" ->
          Feature.GEOMETRIES.buildGeometry(
              each(geometry.path("geometries"), GeoJsonReader::geometry));
      default -> throw new IllegalArgumentException(Text.quote(type) + " is not a type of GeoJSON");
    };
  }

  private static Geometry polygon(JsonNode rings) {
    return Geometries.polygon(each(rings, GeoJsonReader::points));
  }

  private static Coordinate[] points(JsonNode array) {
    return each(array, GeoJsonReader::point).toArray(Coordinate[]::new);
  }

  private static Coordinate point(JsonNode pair) {
    if (!pair.path(0).isNumber() || !pair.path(1).isNumber()) {
      throw new IllegalArgumentException("a position lacks its two numbers");
    }
    return new Coordinate(
        pair.get(0).doubleValue(),
        pair.get(1).doubleValue(),
        pair.path(2).isNumber() ? pair.get(2).doubleValue() : Double.NaN);
  }

  private static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    if (!array.isArray()) {
      throw new IllegalArgumentException("its coordinates are not nested as its type needs");
    }
    List<T> all = new ArrayList<>(array.size());
    array.forEach(item -> all.add(read.apply(item)));
    return all;
  }
}
