package dev.coppice.files.geo.format;

import dev.coppice.files.table.Row;
import java.util.List;

/**
 * Features as a file has them.
 *
 * @param crs the file's descriptions of its coordinate system, the surest first
 * @param impliesWgs84 whether its format or its headers say longitude and latitude, failing a
 *     description
 */
public record Layer(
    Row header,
    List<Feature> features,
    List<String> crs,
    boolean impliesWgs84,
    boolean commaSeparated) {
  public String source() {
    return header.place.source();
  }
}
