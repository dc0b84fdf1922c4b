package dev.coppice.files.geo;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/** The straight piece of a line after one of its points. */
record Segment(StreetLine line, int index) {
  Coordinate start() {
    return line.points[index];
  }

  Coordinate end() {
    return line.points[index + 1];
  }

  Envelope envelope() {
    return new Envelope(start(), end());
  }

  double distance(Coordinate point) {
    return new LineSegment(start(), end()).distance(point);
  }

  Spot nearest(Coordinate point) {
    double share = new LineSegment(start(), end()).segmentFraction(point);
    long from = line.places[index];
    return new Spot(line, from + Math.round(share * (double) (line.places[index + 1] - from)));
  }

  boolean isBefore(Segment other) {
    return line.index != other.line.index ? line.index < other.line.index : index < other.index;
  }
}
