package dev.coppice.files.map;

import dev.coppice.files.table.Diagnostics;
import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Finds streets that one layer lists twice, as OSMnx lists each direction of a two-way street.
 * Routing could build both, and so count their homes twice.
 */
final class StreetTwins {
  private static final String KEEP =
      "Keep one with --where, or give --keep-twins if both can be built.";

  private StreetTwins() {}

  /**
   * The streets without the second of each pair that is alike. Other pairs that earn are reported.
   */
  static List<MapFeature> merge(List<MapFeature> streets, Diagnostics report) {
    Map<List<Object>, MapFeature> byCourse = new HashMap<>();
    List<MapFeature> kept = new ArrayList<>();
    List<MapFeature> merged = new ArrayList<>();
    for (MapFeature street : streets) {
      MapFeature opposite = byCourse.get(course(street, true));
      if (opposite != null && areAlike(street, opposite)) {
        opposite.takesTaps |= street.takesTaps;
        merged.add(street);
        continue;
      }
      kept.add(street);
      MapFeature same = byCourse.putIfAbsent(course(street, false), street);
      if (opposite != null && (earns(street) || earns(opposite))) {
        report.problem(
            "twin",
            street.place(),
            () ->
                "this is the street of "
                    + opposite.place()
                    + " in the other direction, with another profit, cost or pin. "
                    + KEEP);
      } else if (same != null && earns(street) && earns(same)) {
        report.problem(
            "twin",
            street.place(),
            () -> "this is the same line as " + same.place() + ", and both have a profit. " + KEEP);
      }
    }
    if (!merged.isEmpty()) {
      report.note(
          "Counted "
              + Diagnostics.count(merged.size(), "street")
              + " once that a layer lists in both directions; the first is "
              + merged.get(0).place()
              + ". --keep-twins keeps both.");
    }
    return kept;
  }

  /** Its layer and its points, as a key. */
  private static List<Object> course(MapFeature street, boolean backwards) {
    Coordinate[] points = street.feature.geometry().getCoordinates();
    DoubleBuffer numbers = DoubleBuffer.allocate(3 * points.length);
    for (int i = 0; i < points.length; i++) {
      Coordinate point = points[backwards ? points.length - 1 - i : i];
      numbers.put(point.x).put(point.y).put(point.getZ());
    }
    return List.of(street.place().source(), numbers.flip());
  }

  private static boolean earns(MapFeature street) {
    return street.row().profit().signum() != 0;
  }

  private static boolean areAlike(MapFeature a, MapFeature b) {
    // A line may measure a millimetre more backwards, and a formula passes that on.
    double tolerance = a.length == b.length ? 0 : 2.0 / (double) Math.max(1, a.length);
    return a.row().pin() == b.row().pin()
        && areClose(a.row().profit(), b.row().profit(), tolerance)
        && areClose(a.row().cost(), b.row().cost(), tolerance);
  }

  private static boolean areClose(@Nullable BigDecimal a, @Nullable BigDecimal b, double share) {
    return a != null
        && b != null
        && a.subtract(b).abs().doubleValue() <= (share + 1e-12) * a.abs().doubleValue();
  }
}
