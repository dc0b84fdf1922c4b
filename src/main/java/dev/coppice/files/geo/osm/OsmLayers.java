package dev.coppice.files.geo.osm;

import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Geometries;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.format.LayerEntry;
import dev.coppice.files.geo.osm.OsmElements.Element;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.polygonize.Polygonizer;

/**
 * An extract as two layers: its ways with a {@code highway} tag, and all that has a {@code
 * building} tag. A town has hundreds of keys, so only the usual ones and those that the user names
 * become columns.
 */
public final class OsmLayers {
  public static final String BUILDINGS = "buildings";

  private static final List<String> STREET_TAGS =
      List.of("name", "highway", "surface", "bridge", "tunnel", "access");
  private static final List<String> BUILDING_TAGS =
      List.of(
          "name",
          "building",
          "building:levels",
          "building:flats",
          "addr:street",
          "addr:housenumber");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?");

  /** Coppice's own columns, which no tag may stand in for. */
  private static final Set<String> RESERVED =
      Set.of(
          "id",
          "osm_id",
          "label",
          OsmDefaults.DIGGABLE,
          OsmDefaults.TAPPABLE,
          OsmDefaults.CUSTOMER);

  private final String source;
  private final OsmElements elements;
  private final Predicate<String> isWanted;
  private final Diagnostics report;
  private int clipped;

  private OsmLayers(
      String source, OsmElements elements, Predicate<String> isWanted, Diagnostics report) {
    this.source = source;
    this.elements = elements;
    this.isWanted = isWanted;
    this.report = report;
  }

  /** {@code isWanted} tells the keys that flags or formulas name. */
  public static List<LayerEntry> of(
      InputFile file, boolean isPbf, Predicate<String> isWanted, Diagnostics report)
      throws UnreadableFile {
    OsmLayers layers =
        new OsmLayers(
            file.name(),
            isPbf ? OsmPbfParser.parse(file) : OsmXmlParser.parse(file),
            isWanted,
            report);
    List<LayerEntry> entries = new ArrayList<>();
    if (!layers.elements.streets.isEmpty()) {
      entries.add(new LayerEntry("streets", 1, layers::streets));
    }
    if (!layers.elements.buildings.isEmpty()) {
      entries.add(new LayerEntry(BUILDINGS, 2, layers::buildings));
    }
    return entries;
  }

  private Layer streets() {
    Map<String, Function<Map<String, String>, String>> own = new LinkedHashMap<>();
    own.put(OsmDefaults.DIGGABLE, tags -> yesOrNo(OsmDefaults.isDiggable(tags)));
    own.put(OsmDefaults.TAPPABLE, tags -> yesOrNo(OsmDefaults.isTappable(tags)));
    return layer(
        "streets",
        elements.streets,
        STREET_TAGS,
        own,
        way -> Geometries.lines(runs(way.members())));
  }

  private Layer buildings() {
    Map<String, Function<Map<String, String>, String>> own = new LinkedHashMap<>();
    own.put(OsmDefaults.CUSTOMER, tags -> yesOrNo(OsmDefaults.isCustomer(tags)));
    own.put(
        "label",
        tags ->
            tags.getOrDefault(
                "name",
                (tags.getOrDefault("addr:street", "")
                        + " "
                        + tags.getOrDefault("addr:housenumber", ""))
                    .strip()));
    return layer(BUILDINGS, elements.buildings, BUILDING_TAGS, own, this::outline);
  }

  private static String yesOrNo(boolean truth) {
    return truth ? "yes" : "no";
  }

  private Layer layer(
      String name,
      Map<String, Element> all,
      List<String> usualKeys,
      Map<String, Function<Map<String, String>, String>> ownColumns,
      Function<Element, Geometry> shape) {
    Map<String, Function<Map<String, String>, String>> columns = new LinkedHashMap<>(ownColumns);
    Stream<String> wanted =
        all.values().stream()
            .flatMap(element -> element.tags().keySet().stream())
            .distinct()
            .filter(isWanted)
            .sorted();
    Stream.concat(usualKeys.stream(), wanted)
        .filter(key -> !RESERVED.contains(key))
        .forEach(key -> columns.putIfAbsent(key, tags -> tags.getOrDefault(key, "")));
    String layer = LayerEntry.source(source, name);
    List<Feature> features = new ArrayList<>();
    clipped = 0;
    all.forEach(
        (id, element) -> {
          String[] cells =
              Stream.concat(
                      Stream.of(id, Long.toString(element.id())),
                      columns.values().stream().map(column -> column.apply(element.tags())))
                  .toArray(String[]::new);
          BitSet numbers = new BitSet();
          IntStream.range(0, cells.length)
              .filter(i -> NUMBER.matcher(cells[i]).matches())
              .forEach(numbers::set);
          features.add(
              new Feature(
                  new Row(new Place(layer, features.size() + 1, true), cells, numbers),
                  null,
                  shape.apply(element)));
        });
    if (clipped > 0) {
      report.note(
          layer
              + ": the extract lacks some nodes of "
              + Diagnostics.count(clipped, "way")
              + ", so only the parts that it has are read.");
    }
    String[] header =
        Stream.concat(Stream.of("id", "osm_id"), columns.keySet().stream()).toArray(String[]::new);
    return Layer.ofOpenStreetMap(new Row(Place.of(layer), header, null), features);
  }

  /** The stretches of a way between the nodes that the extract lacks. */
  private List<Coordinate[]> runs(long[] nodes) {
    List<Coordinate[]> runs = new ArrayList<>();
    List<Coordinate> run = new ArrayList<>();
    for (long node : nodes) {
      Coordinate point = elements.nodes.find(node);
      if (point != null) {
        run.add(point);
      } else {
        runs.add(run.toArray(Coordinate[]::new));
        run.clear();
      }
    }
    clipped += runs.isEmpty() ? 0 : 1;
    runs.add(run.toArray(Coordinate[]::new));
    return runs;
  }

  /** An outline that does not close is taken as the hull of what there is of it. */
  private Geometry outline(Element building) {
    if (building.type() == 'n') {
      Coordinate point = elements.nodes.find(building.id());
      return point == null ? Feature.empty() : Feature.GEOMETRIES.createPoint(point);
    }
    List<Coordinate[]> lines =
        building.type() == 'w'
            ? runs(building.members())
            : Arrays.stream(building.members())
                .mapToObj(elements.ways::get)
                .filter(Objects::nonNull)
                .flatMap(nodes -> runs(nodes).stream())
                .toList();
    if (lines.size() == 1 && lines.get(0).length > 2) {
      return Geometries.polygon(lines);
    }
    Geometry parts = Geometries.lines(lines);
    Polygonizer rings = new Polygonizer(true);
    rings.add(parts);
    Geometry shape = rings.getGeometry().isEmpty() ? parts.convexHull() : rings.getGeometry();
    // Rings share their points, which must each be moved into the plane only once.
    return shape.getDimension() == 2 ? shape.copy() : shape.getCentroid();
  }
}
