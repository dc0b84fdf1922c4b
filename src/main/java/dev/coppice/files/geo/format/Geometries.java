package dev.coppice.files.geo.format;

import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/**
 * Makes geometries from points and from the well-known forms, mending what GIS files leave untidy.
 */
public final class Geometries {
  private static final Pattern SRID = Pattern.compile("(?i)SRID=([0-9]{1,9});\\s*");

  /** Bare, or as PostgreSQL, SQL Server and SQLite print bytes. */
  private static final Pattern HEX =
      Pattern.compile("(?i)(?:\\\\{1,2}x|0x|x')?(0[01][0-9a-f]*+)'?");

  private Geometries() {}

  /** Whether a cell looks like one of the forms that {@link #fromText} reads. */
  public static boolean couldBeGeometry(String text) {
    return text.matches("(?is).*\\(.*|.*EMPTY|SRID=.*")
        || (text.length() >= 18 && HEX.matcher(text).matches());
  }

  /** A part of one point has no length, and is left out. */
  public static Geometry lines(List<Coordinate[]> parts) {
    return Feature.GEOMETRIES.createMultiLineString(
        parts.stream()
            .filter(part -> part.length > 1)
            .map(Feature.GEOMETRIES::createLineString)
            .toArray(LineString[]::new));
  }

  /** The first ring is the outline. */
  public static Geometry polygon(List<Coordinate[]> rings) {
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

  /** Reads well-known binary, in the form of ISO or of PostGIS. */
  public static Geometry fromWkb(byte[] wkb, Place place) throws UnreadableFile {
    try {
      return WkbReader.read(wkb);
    } catch (RuntimeException e) {
      throw unreadable(place, e);
    }
  }

  /** Reads well-known text, or the binary form in hexadecimal, as PostGIS writes it. */
  public static Geometry fromText(String text, Place place) throws UnreadableFile {
    try {
      Matcher code = SRID.matcher(text);
      boolean hasCode = code.lookingAt();
      String body = hasCode ? text.substring(code.end()) : text;
      Matcher hex = HEX.matcher(body);
      WKTReader reader = new WKTReader(Feature.GEOMETRIES);
      reader.setFixStructure(true);
      Geometry geometry =
          hex.matches()
              ? fromWkb(HexFormat.of().parseHex(hex.group(1)), place)
              : reader.read(PlainWkt.of(body));
      if (hasCode) {
        geometry.setSRID(Integer.parseInt(code.group(1)));
      }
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
