package dev.coppice.files.geo.osm;

import java.util.Map;
import java.util.Set;

/**
 * What OpenStreetMap's tags say about digging and connecting. Each answer becomes a column of yes
 * and no, which a condition can read to overrule it.
 */
public final class OsmDefaults {
  /** Whether a trench may follow a street. */
  public static final String DIGGABLE = "diggable";

  /** Whether a building may join a street. */
  public static final String TAPPABLE = "tappable";

  /** Whether a building is likely to be a customer. */
  public static final String CUSTOMER = "customer";

  private static final Set<String> NOT_DIGGABLE =
      words(
          "motorway motorway_link raceway bus_guideway proposed planned construction abandoned razed disused no corridor elevator platform via_ferrata services rest_area");
  private static final Set<String> NOT_TAPPABLE = words("motorway motorway_link trunk_link steps");
  private static final Set<String> NO_CUSTOMERS =
      words(
          "garage garages carport shed roof hut greenhouse barn cowshed stable sty silo storage_tank transformer_tower ruins collapsed demolished bridge");

  private OsmDefaults() {}

  /** An area's outline is no way to dig along. */
  static boolean isDiggable(Map<String, String> tags) {
    return !NOT_DIGGABLE.contains(tags.getOrDefault("highway", ""))
        && !isSet(tags, "area")
        && !isSet(tags, "indoor");
  }

  /** A passage through a building is at ground level, though it is tagged as a tunnel. */
  static boolean isTappable(Map<String, String> tags) {
    return !NOT_TAPPABLE.contains(tags.getOrDefault("highway", ""))
        && !isSet(tags, "bridge")
        && !isSet(tags, "motorroad")
        && !(isSet(tags, "tunnel") && !"building_passage".equals(tags.get("tunnel")));
  }

  static boolean isCustomer(Map<String, String> tags) {
    return !NO_CUSTOMERS.contains(tags.getOrDefault("building", ""));
  }

  static boolean isSet(Map<String, String> tags, String key) {
    return !tags.getOrDefault(key, "no").equals("no");
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }
}
