package dev.coppice.files.geo.format;

import dev.coppice.files.table.Row;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * One feature of a layer.
 *
 * @param key the id that the format itself gives it, if any
 */
public record Feature(Row attributes, @Nullable String key, Geometry geometry) {
  public static final GeometryFactory GEOMETRIES = new GeometryFactory();

  public static Geometry empty() {
    return GEOMETRIES.createGeometryCollection();
  }
}
