package dev.coppice.files.geo.format;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * Reads well-known binary in the forms of ISO and PostGIS. Unlike the reader of JTS, it takes the
 * curve types, as long as they hold only straight segments.
 */
final class WkbReader {
  private static final int MAX_DEPTH = 20;
  private static final int HAS_Z = 0x80000000;
  private static final int HAS_M = 0x40000000;
  private static final int HAS_SRID = 0x20000000;

  private final ByteBuffer bytes;
  private boolean hasZ;
  private boolean hasM;

  private WkbReader(byte[] wkb) {
    this.bytes = ByteBuffer.wrap(wkb);
  }

  /** Throws an unchecked exception that says what is wrong, if anything is. */
  static Geometry read(byte[] wkb) {
    try {
      return new WkbReader(wkb).geometry(0);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("it ends too soon", e);
    }
  }

  private Geometry geometry(int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("nested too deeply");
    }
    bytes.order(bytes.get() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int code = bytes.getInt();
    int type = code & 0xffff;
    hasZ = (code & HAS_Z) != 0 || type / 1000 == 1 || type / 1000 == 3;
    hasM = (code & HAS_M) != 0 || type / 1000 == 2 || type / 1000 == 3;
    int srid = (code & HAS_SRID) != 0 ? bytes.getInt() : 0;
    Geometry geometry =
        switch (type % 1000) {
          case 1 -> point();
          case 2 -> Geometries.lines(Collections.singletonList(points()));
          case 3 -> Geometries.polygon(repeated(this::points));
          // The multi-part types and the collection, then MultiCurve and MultiSurface.
          case 4, 5, 6, 7, 11, 12 ->
              Feature.GEOMETRIES.createGeometryCollection(
                  repeated(() -> geometry(depth + 1)).toArray(Geometry[]::new));
          case 8 -> throw new IllegalArgumentException("CircularString");
          case 9 -> compoundCurve(depth);
          case 10 -> Geometries.polygon(curves(depth));
          default -> throw new IllegalArgumentException("unknown type " + type);
        };
    geometry.setSRID(srid);
    return geometry;
  }

  private Geometry compoundCurve(int depth) {
    return Geometries.lines(
        Collections.singletonList(
            curves(depth).stream().flatMap(Arrays::stream).toArray(Coordinate[]::new)));
  }

  private List<Coordinate[]> curves(int depth) {
    return repeated(() -> geometry(depth + 1).getCoordinates());
  }

  private Geometry point() {
    Coordinate point = coordinate();
    return Double.isNaN(point.x) || Double.isNaN(point.y)
        ? Feature.empty()
        : Feature.GEOMETRIES.createPoint(point);
  }

  private Coordinate[] points() {
    return repeated(this::coordinate).toArray(Coordinate[]::new);
  }

  private Coordinate coordinate() {
    Coordinate point =
        new Coordinate(bytes.getDouble(), bytes.getDouble(), hasZ ? bytes.getDouble() : Double.NaN);
    if (hasM) {
      bytes.getDouble();
    }
    return point;
  }

  /** The list grows as it is read, so a false count costs no memory. */
  private <T> List<T> repeated(Supplier<T> item) {
    List<T> all = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(bytes.getInt()); left > 0; left--) {
      all.add(item.get());
    }
    return all;
  }
}
