package dev.coppice.files.geo;

import java.util.Comparator;
import org.locationtech.jts.geom.Coordinate;

/** A place on a line. */
public record Spot(StreetLine line, long place) {
  static final Comparator<Spot> ORDER =
      Comparator.<Spot>comparingInt(spot -> spot.line.index).thenComparingLong(Spot::place);

  public Coordinate point() {
    return line.pointAt(place);
  }

  public boolean isEnd() {
    return place == 0 || place == line.length();
  }

  /** In millimetres along its line, or {@link Long#MAX_VALUE} to a spot on another. */
  long distanceAlong(Spot other) {
    return line.equals(other.line) ? Math.abs(place - other.place) : Long.MAX_VALUE;
  }
}
