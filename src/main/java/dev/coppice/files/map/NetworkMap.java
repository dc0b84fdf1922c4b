package dev.coppice.files.map;

import dev.coppice.files.export.Column;
import dev.coppice.files.geo.Crs;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.network.model.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Where the links of a tree run on the map that it came from, and which features they came from.
 */
public final class NetworkMap {
  /** About a centimetre. */
  private static final double STEPS_OF_A_DEGREE = 1e7;

  /** A feature: a street, a building or a plant, and its own id if it has one. */
  record Origin(String kind, @Nullable String id) {}

  /** A line in the plane, which starts at the node {@code from}. */
  record Link(String from, List<Coordinate> points, Origin origin) {}

  /** How a node hangs in the tree: by which of the town's links, and from which node. */
  public record Arrival(int link, String parent) {}

  private final Crs crs;
  private final LocalPlane plane;
  private final List<Link> links;
  private final Map<String, Origin> plants;
  private final Map<String, Arrival> arrivals;

  NetworkMap(
      Crs crs,
      LocalPlane plane,
      List<Link> links,
      Map<String, Origin> plants,
      Map<String, Arrival> arrivals) {
    this.crs = crs;
    this.plane = plane;
    this.links = links;
    this.plants = plants;
    this.arrivals = arrivals;
  }

  /** The map of the tree in which the nodes with these ids hang so. */
  public NetworkMap withTree(Map<String, Arrival> tree) {
    return new NetworkMap(crs, plane, links, plants, tree);
  }

  /**
   * The link from a node's parent to it, as pairs of longitude and latitude; null if it has none,
   * as a plant has not.
   */
  public double @Nullable [] line(String nodeId) {
    List<Coordinate> points = points(nodeId);
    return points.isEmpty() ? null : lonLat(plane, points);
  }

  /** The columns that say which feature each of these nodes came from. */
  public List<Column> columns(List<Node> nodes) {
    return List.of(
        Column.text(
            "feature_kind", row -> origin(nodes.get(row).id()).map(Origin::kind).orElse(null)),
        Column.text("feature_id", row -> origin(nodes.get(row).id()).map(Origin::id).orElse(null)));
  }

  Crs crs() {
    return crs;
  }

  /** A node's line, or else its position, in the coordinate system of the streets. */
  List<Coordinate> inOwnCrs(Node node) {
    List<Coordinate> points = points(node.id());
    Stream<Coordinate> lonLats =
        !points.isEmpty()
            ? points.stream().map(plane::lonLat)
            : node.x() == null || node.y() == null
                ? Stream.empty()
                : Stream.of(new Coordinate(node.x(), node.y()));
    return lonLats.map(point -> crs.fromLonLat(point.x, point.y)).toList();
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

  private Optional<Origin> origin(String nodeId) {
    Arrival arrival = arrivals.get(nodeId);
    return Optional.ofNullable(
        arrival == null ? plants.get(nodeId) : links.get(arrival.link).origin);
  }

  /** With both ends, and no point between them that is within millimetres of its neighbour. */
  private List<Coordinate> points(String nodeId) {
    Arrival arrival = arrivals.get(nodeId);
    List<Coordinate> points = new ArrayList<>();
    if (arrival != null) {
      Link link = links.get(arrival.link);
      Coordinate last = link.points.get(link.points.size() - 1);
      for (Coordinate point : link.points) {
        if (points.isEmpty()
            || Math.min(point.distance(points.get(points.size() - 1)), point.distance(last))
                > 0.005) {
          points.add(point);
        }
      }
      points.add(last);
      if (!link.from.equals(arrival.parent)) {
        Collections.reverse(points);
      }
    }
    return points;
  }
}
