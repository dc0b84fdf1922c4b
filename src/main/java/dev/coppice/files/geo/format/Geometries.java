package dev.coppice.files.geo.format;

import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/**
 * Makes geometries from points and from the well-known forms, mending what GIS files leave untidy.
 */
public final class Geometries {
  private Geometries() {}

  /** A part of one point has no length, and is left out. */
  static Geometry lines(List<Coordinate[]> parts) {
    return Feature.GEOMETRIES.createMultiLineString(
        parts.stream()
            .filter(part -> part.length > 1)
            .map(Feature.GEOMETRIES::createLineString)
            .toArray(LineString[]::new));
  }

  /** The first ring is the outline. */
  static Geometry polygon(List<Coordinate[]> rings) {
    List<LinearRing> closed =
        rings.stream().filter(ring -> ring.length > 0).map(Geometries::ring).toList();
    return closed.isEmpty()
        ? Feature.empty()
        : Feature.GEOMETRIES.createPolygon(
            closed.get(0), closed.stream().skip(1).toArray(LinearRing[]::new));
  }

  private static LinearRing ring(Coordinate[] points) {
    List<Coordinate> ring = new ArrayList<>(List.of(points));
    while (ring.size() < 4 || !ring.get(ring.size() - 1).equals2D(points[0])) {
      if (!points[0].isValid()) {
        throw new IllegalArgumentException("a ring starts at no number");
      }
      ring.add(points[0].copy());
    }
    return Feature.GEOMETRIES.createLinearRing(ring.toArray(Coordinate[]::new));
  }

  static Geometry fromWkb(byte[] wkb, Place place) throws UnreadableFile {
    try {
      return new WKBReader(Feature.GEOMETRIES).read(wkb);
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      throw unreadable(place, e);
    }
  }

  /** Reads well-known text, or the binary form in hexadecimal, as PostGIS writes it. */
  public static Geometry fromText(String text, Place place) throws UnreadableFile {
    try {
      if (text.startsWith("0")) {
        return fromWkb(WKBReader.hexToBytes(text), place);
      }
      WKTReader reader = new WKTReader(Feature.GEOMETRIES);
      reader.setFixStructure(true);
      boolean hasCode = text.regionMatches(true, 0, "SRID=", 0, 5);
      Geometry geometry = reader.read(hasCode ? text.substring(text.indexOf(';') + 1) : text);
      geometry.setSRID(hasCode ? Integer.parseInt(text.substring(5, text.indexOf(';'))) : 0);
      return geometry;
    } catch (ParseException | RuntimeException | StackOverflowError e) {
      throw unreadable(place, e);
    }
  }

  private static UnreadableFile unreadable(Place place, Throwable cause) {
    return new UnreadableFile(
        place,
        "its geometry is cut short, damaged or has arcs ("
            + Text.quote(Objects.requireNonNullElse(cause.getMessage(), "nested too deeply"))
            + "). Export the layer again, with straight segments, as ogr2ogr -nlt CONVERT_TO_LINEAR does.");
  }
}
