package dev.coppice.files.geo;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** Finds the lines near a point in O(log n), with a packed R-tree of their segments. */
public final class SegmentIndex {
  /** Distances this close are a tie, so that the noise of a conversion decides nothing. */
  private static final double TIE = 1e-4;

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
