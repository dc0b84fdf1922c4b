package dev.coppice.files.geo.osm;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The elements of an extract that streets and buildings are made of, as a parser finds them. */
final class OsmElements {
  /**
   * A tagged element.
   *
   * @param type n for a node, w for a way, r for a relation
   * @param members the nodes of a way, or the ways of a relation
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Element(char type, long id, Map<String, String> tags, long[] members) {}

  final NodePositions nodes = new NodePositions();

  /** The nodes of every way, as any could be a part of a building's outline. */
  final Map<Long, long[]> ways = new HashMap<>();

  /** By type and id, since extracts that were merged may repeat an element. */
  final Map<String, Element> streets = new LinkedHashMap<>();

  final Map<String, Element> buildings = new LinkedHashMap<>();

  void add(Element element) {
    String key = element.type + Long.toString(element.id);
    if (element.type == 'w') {
      ways.put(element.id, element.members);
      if (element.tags.containsKey("highway")) {
        streets.put(key, element);
      }
    }
    boolean isShape = element.type != 'r' || "multipolygon".equals(element.tags.get("type"));
    // A node tagged building=entrance is a door.
    if (isShape
        && OsmDefaults.isSet(element.tags, "building")
        && !"entrance".equals(element.tags.get("building"))) {
      buildings.put(key, element);
    }
  }
}
