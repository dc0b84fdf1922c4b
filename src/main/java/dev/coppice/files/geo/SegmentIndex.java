package dev.coppice.files.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.distance.DistanceOp;

/** Finds the lines near a point in O(log n), with a packed R-tree of their segments. */
public final class SegmentIndex {
  /** Distances this close are a tie, so that the noise of a conversion decides nothing. */
  private static final double TIE = 1e-4;

  /** In metres. Ways that are this close to each other's length are as good. */
  private static final double MILLIMETRE = 0.001;

  /** A street that is at most this much longer than a straight line is one stretch. */
  private static final double STRAIGHT_ENOUGH = 1.2;

  private final STRtree tree = new STRtree();
  private final List<Segment> segments = new ArrayList<>();

  /** Lines that were added across gaps are left out. */
  public SegmentIndex(List<StreetLine> lines) {
    for (StreetLine line : lines) {
      for (int i = 0; line.extended() == null && i + 1 < line.points.length; i++) {
        Segment segment = new Segment(line, i);
        segments.add(segment);
        tree.insert(segment.envelope(), segment);
      }
    }
  }

  /** The nearest spot, on the earliest line of several. There must be a line. */
  public Spot nearest(Coordinate point) {
    Segment best =
        (Segment)
            tree.nearestNeighbour(
                new Envelope(point),
                point,
                (a, b) ->
                    ((Segment) (a.getItem() instanceof Segment ? a : b).getItem()).distance(point));
    double limit = best.distance(point) + TIE;
    Spot spot = best.nearest(point);
    for (Segment other : near(new Envelope(point), limit)) {
      if (other.isBefore(best)
          && other.distance(point) <= limit
          && (!other.line().equals(spot.line())
              || other.nearest(point).place() < spot.place() - 1000)) {
        best = other;
      }
    }
    return best.nearest(point);
  }

  public boolean isEmpty() {
    return segments.isEmpty();
  }

  /** The shortest way to a point or an outline. There must be a line. */
  public Approach shortest(Geometry target) {
    Coordinate point = target.getCoordinate();
    Spot spot = nearest(point);
    double bound = spot.point().distance(point);
    return target instanceof Point
        ? new Approach(spot, point, bound)
        : approaches(target, bound + 1).get(0).getValue();
  }

  /**
   * The shortest way, and then the next shortest from other streets, or from other stretches of
   * one. Each starts where its street comes nearest, so none is just a longer way from the same
   * place.
   *
   * @param limit the longest that the others may be
   */
  public List<Approach> alternatives(Geometry target, Approach shortest, double limit) {
    List<Approach> found = new ArrayList<>(List.of(shortest));
    Set<Object> passed = new HashSet<>(List.of(node(shortest.spot())));
    for (Map.Entry<Segment, Approach> each : approaches(target, limit)) {
      Segment segment = each.getKey();
      Spot spot = each.getValue().spot();
      if (!passed.contains(node(spot))
          && found.stream().noneMatch(other -> isSameStretch(spot, other.spot()))) {
        found.add(each.getValue());
      }
      long from = segment.line().places[segment.index()];
      long to = segment.line().places[segment.index() + 1];
      passed.addAll(List.of(new Spot(segment.line(), from), new Spot(segment.line(), to)));
      passed.addAll(segment.line().junctions.subMap(from, true, to, true).values());
    }
    return found;
  }

  /** What a spot has in common with the spots of other segments at the same place. */
  private static Object node(Spot spot) {
    return Objects.requireNonNullElse(Junction.find(spot), spot);
  }

  private static boolean isSameStretch(Spot a, Spot b) {
    return (double) a.distanceAlong(b) / 1000
        <= STRAIGHT_ENOUGH * a.point().distance(b.point()) + 1;
  }

  /** From each segment within a distance, the shortest first, and of equals the most central. */
  private List<Map.Entry<Segment, Approach>> approaches(Geometry target, double limit) {
    Coordinate centre = target.getCentroid().getCoordinate();
    return near(target.getEnvelopeInternal(), limit).stream()
        .map(segment -> Map.entry(segment, approach(segment, target, centre)))
        .filter(each -> each.getValue().distance() <= limit)
        .sorted(
            Comparator.<Map.Entry<Segment, Approach>>comparingLong(
                    each -> Math.round(each.getValue().distance() / TIE))
                .thenComparingLong(
                    each -> Math.round(each.getValue().spot().point().distance(centre) / TIE))
                .thenComparing(each -> each.getValue().spot(), Spot.ORDER))
        .toList();
  }

  /** Along a wall that is parallel to the street, the way leaves opposite the centre. */
  private static Approach approach(Segment segment, Geometry target, Coordinate centre) {
    Spot opposite = segment.nearest(centre);
    if (target instanceof Point) {
      return new Approach(opposite, centre, segment.distance(centre));
    }
    GeometryFactory shapes = target.getFactory();
    DistanceOp any =
        new DistanceOp(
            shapes.createLineString(new Coordinate[] {segment.start(), segment.end()}), target);
    DistanceOp central = new DistanceOp(shapes.createPoint(opposite.point()), target);
    return central.distance() <= any.distance() + MILLIMETRE
        ? new Approach(opposite, central.nearestPoints()[1], any.distance())
        : new Approach(
            segment.nearest(any.nearestPoints()[0]), any.nearestPoints()[1], any.distance());
  }

  List<Segment> segments() {
    return segments;
  }

  /** The segments whose boxes come within a distance of this box. */
  List<Segment> near(Envelope box, double distance) {
    List<Segment> found = new ArrayList<>();
    box.expandBy(distance);
    tree.query(box, item -> found.add((Segment) item));
    return found;
  }
}
