package dev.coppice.files.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;

/**
 * One unbroken line of a street. Places on it are whole millimetres on the ground from its start,
 * so its pieces add up to its length however it is split.
 */
public final class StreetLine {
  /** Its rank among all lines, which settles every tie. */
  final int index;

  final Coordinate[] points;

  /** The place of each point. */
  final long[] places;

  final NavigableMap<Long, Junction> junctions = new TreeMap<>();

  private final @Nullable StreetLine extended;

  public StreetLine(int index, Coordinate[] points, LocalPlane plane) {
    this(index, points, plane, null);
  }

  StreetLine(int index, Coordinate[] points, LocalPlane plane, @Nullable StreetLine extended) {
    this.extended = extended;
    this.index = index;
    this.points = points;
    this.places = measure(points, plane);
  }

  /** The length that a line of these points would have. */
  public static long length(Coordinate[] points, LocalPlane plane) {
    return measure(points, plane)[points.length - 1];
  }

  private static long[] measure(Coordinate[] points, LocalPlane plane) {
    long[] places = new long[points.length];
    double metres = 0;
    for (int i = 1; i < points.length; i++) {
      metres += plane.distance(points[i - 1], points[i]);
      places[i] = Math.round(metres * 1000);
    }
    return places;
  }

  /** For a line that was added across a gap, the line whose end it extends. */
  public @Nullable StreetLine extended() {
    return extended;
  }

  public int index() {
    return index;
  }

  public long length() {
    return places[places.length - 1];
  }

  /** By place, with one at each end. */
  public NavigableMap<Long, Junction> junctions() {
    return Collections.unmodifiableNavigableMap(junctions);
  }

  /** The last point at or before a place. */
  public int vertexAt(long place) {
    int found = Arrays.binarySearch(places, place);
    return found >= 0 ? found : -found - 2;
  }

  public Coordinate pointAt(long place) {
    int i = vertexAt(place);
    return places[i] == place
        ? points[i]
        : new LineSegment(points[i], points[i + 1])
            .pointAlong((double) (place - places[i]) / (double) (places[i + 1] - places[i]));
  }

  /** In the layer's own unit, or NaN if it has no heights. */
  double heightAt(long place) {
    int i = vertexAt(place);
    if (places[i] == place) {
      return points[i].getZ();
    }
    double share = (double) (place - places[i]) / (double) (places[i + 1] - places[i]);
    return points[i].getZ() + share * (points[i + 1].getZ() - points[i].getZ());
  }

  /** The line from one place to a later one, with both ends. */
  public List<Coordinate> between(long from, long to) {
    List<Coordinate> line = new ArrayList<>(List.of(pointAt(from)));
    for (int i = vertexAt(from) + 1; i < points.length && places[i] < to; i++) {
      line.add(points[i]);
    }
    line.add(pointAt(to));
    return line;
  }
}
