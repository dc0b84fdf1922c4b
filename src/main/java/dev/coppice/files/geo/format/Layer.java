package dev.coppice.files.geo.format;

import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.UnreadableFile;
import java.util.List;

/**
 * Features as a file has them.
 *
 * @param crs the file's descriptions of its coordinate system, the surest first
 * @param impliesWgs84 whether its format or its headers say longitude and latitude, failing a
 *     description
 * @param geometryColumns the columns that hold its geometries, if it is a table
 * @param isOpenStreetMap whether it has the columns of that format's defaults
 */
public record Layer(
    Row header,
    List<Feature> features,
    List<String> crs,
    boolean impliesWgs84,
    boolean commaSeparated,
    List<Integer> geometryColumns,
    boolean isOpenStreetMap) {
  /** A layer of a table. */
  public Layer(
      Row header,
      List<Feature> features,
      List<String> crs,
      boolean impliesWgs84,
      boolean commaSeparated,
      List<Integer> geometryColumns) {
    this(header, features, crs, impliesWgs84, commaSeparated, geometryColumns, false);
  }

  public static Layer ofOpenStreetMap(Row header, List<Feature> features) {
    return new Layer(header, features, List.of("EPSG:4326"), true, false, List.of(), true);
  }

  /** A layer of a format that keeps geometries apart from attributes. */
  Layer(Row header, List<Feature> features, List<String> crs, boolean impliesWgs84) {
    this(header, features, crs, impliesWgs84, false, List.of());
  }

  static UnreadableFile tooManyColumns(Place place) {
    return new UnreadableFile(
        place,
        "its features have over "
            + Table.MAX_COLUMNS
            + " different attributes, which is the limit. Drop unused ones.");
  }

  public Layer with(List<Feature> others) {
    return new Layer(
        header, others, crs, impliesWgs84, commaSeparated, geometryColumns, isOpenStreetMap);
  }

  /** With the columns of another file, to which this one's format of numbers does not extend. */
  public Layer joined(Row otherHeader, List<Feature> others) {
    return new Layer(
        otherHeader, others, crs, impliesWgs84, false, geometryColumns, isOpenStreetMap);
  }

  public String source() {
    return header.place.source();
  }
}
