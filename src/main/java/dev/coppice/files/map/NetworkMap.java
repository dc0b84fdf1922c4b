package dev.coppice.files.map;

import dev.coppice.files.geo.Crs;
import dev.coppice.files.geo.LocalPlane;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/** Where the links of a town run, and which features they came from. It never changes. */
public final class NetworkMap {
  /** About a centimetre. */
  private static final double STEPS_OF_A_DEGREE = 1e7;

  /** A feature: a street, a building or a plant, and its own id if it has one. */
  public record Origin(String kind, @Nullable String id) {
    public boolean isStreet() {
      return kind.equals(LayerUse.STREETS.noun);
    }
  }

  /** A line in the plane, which starts at the node {@code from}. */
  record Link(
      String from, List<Coordinate> points, long millimetres, Origin origin, boolean crossesGap) {}

  private final Crs crs;
  private final LocalPlane plane;
  private final List<Link> links;
  private final Map<String, Origin> plants;

  NetworkMap(Crs crs, LocalPlane plane, List<Link> links, Map<String, Origin> plants) {
    this.crs = crs;
    this.plane = plane;
    this.links = List.copyOf(links);
    this.plants = Map.copyOf(plants);
  }

  /** The coordinate system of the streets. */
  public Crs crs() {
    return crs;
  }

  /** Whether this is the number of a link on the map. A what-if may add others. */
  public boolean has(int link) {
    return link >= 0 && link < links.size();
  }

  public BigDecimal metres(int link) {
    return BigDecimal.valueOf(links.get(link).millimetres, 3);
  }

  /** Whether it was added to join a street to another that it nearly meets. */
  public boolean crossesGap(int link) {
    return links.get(link).crossesGap;
  }

  public Origin origin(int link) {
    return links.get(link).origin;
  }

  /** Null unless the node is a plant. */
  public @Nullable Origin plant(String nodeId) {
    return plants.get(nodeId);
  }

  /** A link from the end with this id, as pairs of longitude and latitude. */
  public double[] line(int link, String from) {
    return lonLat(plane, points(link, from));
  }

  /** The same line in the coordinate system of the streets. */
  public List<Coordinate> lineInOwnCrs(int link, String from) {
    return points(link, from).stream()
        .map(plane::lonLat)
        .map(point -> crs.fromLonLat(point.x, point.y))
        .toList();
  }

  static double[] lonLat(LocalPlane plane, List<Coordinate> points) {
    double[] pairs = new double[2 * points.size()];
    for (int i = 0; i < points.size(); i++) {
      Coordinate lonLat = plane.lonLat(points.get(i));
      pairs[2 * i] = Math.rint(lonLat.x * STEPS_OF_A_DEGREE) / STEPS_OF_A_DEGREE;
      pairs[2 * i + 1] = Math.rint(lonLat.y * STEPS_OF_A_DEGREE) / STEPS_OF_A_DEGREE;
    }
    return pairs;
  }

  /** With both ends, and no point between them that is within millimetres of its neighbour. */
  private List<Coordinate> points(int number, String from) {
    Link link = links.get(number);
    List<Coordinate> points = new ArrayList<>();
    Coordinate last = link.points.get(link.points.size() - 1);
    for (Coordinate point : link.points) {
      if (points.isEmpty()
          || Math.min(point.distance(points.get(points.size() - 1)), point.distance(last))
              > 0.005) {
        points.add(point);
      }
    }
    points.add(last);
    if (!link.from.equals(from)) {
      Collections.reverse(points);
    }
    return points;
  }
}
