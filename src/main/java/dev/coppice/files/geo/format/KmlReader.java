package dev.coppice.files.geo.format;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.Xml;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Reads the placemarks of a KML document. Each folder is a layer, and a placemark's name,
 * description and extended data are its attributes.
 */
public final class KmlReader {
  private static final int MAX_DEPTH = 100;
  private static final Pattern AROUND_COMMA = Pattern.compile("\\s*+,\\s*+");
  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?");

  private record Placemark(Map<String, String> attributes, String id, Geometry geometry) {}

  private final String source;
  private final XMLStreamReader xml;
  private final Map<String, List<Placemark>> folders = new LinkedHashMap<>();

  /** The fields that a schema declares as numbers, whose dot is therefore decimal. */
  private final Set<String> numberFields = new HashSet<>();

  private final List<String> links = new ArrayList<>();

  private KmlReader(String source, XMLStreamReader xml) {
    this.source = source;
    this.xml = xml;
  }

  /**
   * {@code isPacked} tells the targets of network links that are read anyway, from the same zip.
   */
  public static List<LayerEntry> layers(
      InputFile file, Predicate<String> isPacked, Diagnostics report) throws UnreadableFile {
    KmlReader reader;
    try {
      reader = new KmlReader(file.name(), Xml.reader(file));
      Xml.nextChild(reader.xml);
      reader.container("placemarks", 0);
    } catch (XMLStreamException | IllegalArgumentException e) {
      throw new UnreadableFile(
          Xml.place(file.name(), e),
          "this KML is cut short or malformed. Copy or export the layer again.");
    }
    reader.links.removeIf(isPacked);
    if (!reader.links.isEmpty()) {
      report.note(
          file.name()
              + ": did not follow its "
              + Diagnostics.count(reader.links.size(), "network link")
              + ". Save what they show as a file.");
    }
    return reader.folders.keySet().stream()
        .map(name -> new LayerEntry(name, -1, () -> reader.layer(name)))
        .toList();
  }

  /** A folder without a name is part of the one around it. */
  private void container(String outerName, int depth) throws XMLStreamException {
    checkDepth(depth);
    String name = outerName;
    while (Xml.nextChild(xml)) {
      switch (xml.getLocalName()) {
        case "name" -> name = Xml.text(xml).strip();
        case "Document", "Folder", "Schema" -> container(name, depth + 1);
        case "Placemark" ->
            folders.computeIfAbsent(name, first -> new ArrayList<>()).add(placemark());
        case "NetworkLink" -> links.add(href());
        default -> {
          if (xml.getLocalName().equals("SimpleField")
              && Xml.attribute(xml, "type").matches("float|double")) {
            numberFields.add(Xml.attribute(xml, "name"));
          }
          Xml.skip(xml);
        }
      }
    }
  }

  /** Reads the open network link to its end, and gives its target. */
  private String href() throws XMLStreamException {
    String href = "";
    for (int depth = 1; depth > 0; ) {
      if (!Xml.nextChild(xml)) {
        depth--;
      } else if (xml.getLocalName().equals("href")) {
        href = Xml.text(xml).strip();
      } else {
        depth++;
      }
    }
    return href;
  }

  private Placemark placemark() throws XMLStreamException {
    String id = Xml.attribute(xml, "id");
    Map<String, String> attributes = new LinkedHashMap<>();
    List<Geometry> parts = new ArrayList<>();
    while (Xml.nextChild(xml)) {
      switch (xml.getLocalName()) {
        case "name", "description", "address" -> attributes.put(xml.getLocalName(), Xml.text(xml));
        case "ExtendedData" -> data(attributes, "", 0);
        default -> geometry(parts, 0);
      }
    }
    return new Placemark(attributes, id, Feature.GEOMETRIES.buildGeometry(parts));
  }

  private void data(Map<String, String> attributes, String field, int depth)
      throws XMLStreamException {
    checkDepth(depth);
    while (Xml.nextChild(xml)) {
      switch (xml.getLocalName()) {
        case "SchemaData", "Data" -> data(attributes, Xml.attribute(xml, "name"), depth + 1);
        case "SimpleData" -> attributes.put(Xml.attribute(xml, "name"), Xml.text(xml));
        case "value" -> attributes.put(field, Xml.text(xml));
        default -> Xml.skip(xml);
      }
    }
  }

  /** Adds the open element if it is a geometry, and skips it otherwise. */
  private void geometry(List<Geometry> parts, int depth) throws XMLStreamException {
    checkDepth(depth);
    switch (xml.getLocalName()) {
      case "MultiGeometry" -> {
        while (Xml.nextChild(xml)) {
          geometry(parts, depth + 1);
        }
      }
      case "Point" ->
          lines()
              .forEach(points -> parts.add(Feature.GEOMETRIES.createMultiPointFromCoords(points)));
      case "LineString", "LinearRing" -> parts.add(Geometries.lines(lines()));
      case "Polygon" -> parts.add(Geometries.polygon(lines()));
      default -> Xml.skip(xml);
    }
  }

  /**
   * All lists of coordinates in the open element, an outer boundary first. KML ignores their
   * altitudes unless a mode says otherwise.
   */
  private List<Coordinate[]> lines() throws XMLStreamException {
    List<Coordinate[]> lines = new ArrayList<>();
    boolean hasHeights = false;
    boolean isOuter = false;
    for (int depth = 1; depth > 0; ) {
      if (!Xml.nextChild(xml)) {
        depth--;
      } else if (xml.getLocalName().equals("coordinates")) {
        lines.add(isOuter ? 0 : lines.size(), coordinates(Xml.text(xml)));
        isOuter = false;
      } else if (xml.getLocalName().equals("altitudeMode")) {
        hasHeights = Xml.text(xml).strip().equals("absolute");
      } else {
        isOuter |= xml.getLocalName().equals("outerBoundaryIs");
        depth++;
      }
    }
    if (!hasHeights) {
      lines.stream().flatMap(Arrays::stream).forEach(point -> point.setZ(Double.NaN));
    }
    return lines;
  }

  private Coordinate[] coordinates(String text) throws XMLStreamException {
    List<Coordinate> points = new ArrayList<>();
    String tidy =
        AROUND_COMMA.matcher(SPACES.matcher(text.strip()).replaceAll(" ")).replaceAll(",");
    for (String tuple : tidy.isEmpty() ? new String[0] : tidy.split(" ", -1)) {
      String[] numbers = tuple.split(",", -1);
      if (numbers.length < 2 || numbers.length > 3) {
        throw new XMLStreamException("a position needs two or three numbers", xml.getLocation());
      }
      points.add(
          new Coordinate(
              Double.parseDouble(numbers[0]),
              Double.parseDouble(numbers[1]),
              numbers.length > 2 ? Double.parseDouble(numbers[2]) : Double.NaN));
    }
    return points.toArray(Coordinate[]::new);
  }

  private void checkDepth(int depth) throws XMLStreamException {
    if (depth > MAX_DEPTH) {
      throw new XMLStreamException("nested too deeply", xml.getLocation());
    }
  }

  /** With copies of the geometries, since one folder may be read for two uses. */
  private Layer layer(String folder) throws UnreadableFile {
    List<Placemark> placemarks = Objects.requireNonNull(folders.get(folder));
    String name = LayerEntry.source(source, folder);
    List<String> columns =
        placemarks.stream().flatMap(each -> each.attributes.keySet().stream()).distinct().toList();
    if (columns.size() > Table.MAX_COLUMNS) {
      throw Layer.tooManyColumns(Place.of(name));
    }
    List<Feature> features = new ArrayList<>();
    for (Placemark placemark : placemarks) {
      String[] cells = new String[columns.size()];
      BitSet numbers = new BitSet();
      for (int i = 0; i < cells.length; i++) {
        cells[i] = placemark.attributes.getOrDefault(columns.get(i), "").strip();
        numbers.set(i, numberFields.contains(columns.get(i)) && NUMBER.matcher(cells[i]).matches());
      }
      Row row = new Row(new Place(name, features.size() + 1, true), cells, numbers);
      features.add(
          new Feature(
              row, placemark.id.isEmpty() ? null : placemark.id, placemark.geometry.copy()));
    }
    return new Layer(
        new Row(Place.of(name), columns.toArray(String[]::new), null),
        features,
        List.of("EPSG:4326"),
        true);
  }
}
