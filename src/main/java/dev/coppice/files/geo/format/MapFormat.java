package dev.coppice.files.geo.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.ZipArchive;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The formats that hold nothing but maps. Telling them loads none of the libraries that read them.
 */
public enum MapFormat {
  GEOJSON,
  GEOPACKAGE,
  SHAPEFILE,
  ZIPPED_SHAPEFILES;

  private static final Pattern JSON_OBJECT =
      Pattern.compile("[\\s\\x00\\x1e\\xef\\xbb\\xbf\\xfe\\xff]*\\{[\\s\\x00]*(\"[\\s\\S]*|$)");
  private static final int START_BYTES = 1024;

  /** The format of a file by its content, or null for any other. */
  public static @Nullable MapFormat of(InputFile file) {
    String start =
        new String(file.bytes(), 0, Math.min(START_BYTES, file.bytes().length), ISO_8859_1);
    if (start.startsWith("SQLite format 3")) {
      return GEOPACKAGE;
    }
    if (file.startsWith(0, 0, 0x27, 0x0a)) {
      return SHAPEFILE;
    }
    if (file.startsWith('P', 'K', 3, 4)) {
      return holdsShapefile(file) ? ZIPPED_SHAPEFILES : null;
    }
    return JSON_OBJECT.matcher(start).matches() ? GEOJSON : null;
  }

  private static boolean holdsShapefile(InputFile file) {
    try {
      return !new ZipArchive(file).names(".*\\.shp").isEmpty();
    } catch (UnreadableFile e) {
      return file.name().toLowerCase(Locale.ROOT).endsWith(".zip");
    }
  }
}
