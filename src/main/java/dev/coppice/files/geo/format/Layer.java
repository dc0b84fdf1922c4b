package dev.coppice.files.geo.format;

import dev.coppice.files.table.Row;
import java.util.List;

/**
 * Features as a file has them.
 *
 * @param crs the file's descriptions of its coordinate system, the surest first
 * @param impliesWgs84 whether its format or its headers say longitude and latitude, failing a
 *     description
 * @param geometryColumns the columns that hold its geometries, if it is a table
 */
public record Layer(
    Row header,
    List<Feature> features,
    List<String> crs,
    boolean impliesWgs84,
    boolean commaSeparated,
    List<Integer> geometryColumns) {
  /** A layer of a format that keeps geometries apart from attributes. */
  Layer(Row header, List<Feature> features, List<String> crs, boolean impliesWgs84) {
    this(header, features, crs, impliesWgs84, false, List.of());
  }

  public Layer with(List<Feature> others) {
    return new Layer(header, others, crs, impliesWgs84, commaSeparated, geometryColumns);
  }

  public String source() {
    return header.place.source();
  }
}
