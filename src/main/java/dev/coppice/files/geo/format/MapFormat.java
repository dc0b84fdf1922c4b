package dev.coppice.files.geo.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.ZipArchive;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The formats that hold nothing but maps. Telling them loads none of the libraries that read them.
 */
public enum MapFormat {
  GEOJSON,
  GEOPACKAGE,
  SHAPEFILE,
  KML,
  OSM_XML,
  OSM_PBF,
  /** A zip that holds any of the others, as a KMZ does. */
  ZIP;

  /** The names of a zip's entries that may be maps. */
  public static final String ZIPPED_NAMES = ".*\\.(shp|gpkg|geojson|json|kml|osm|pbf)";

  /** How much of a file tells its format. */
  public static final int START_BYTES = 4096;

  private static final Pattern JSON_OBJECT =
      Pattern.compile("[\\s\\x00\\x1e\\xef\\xbb\\xbf\\xfe\\xff]*\\{[\\s\\x00]*(\"[\\s\\S]*|$)");
  private static final Pattern XML_ROOT =
      Pattern.compile(
          "(?s)[\\s\\xef\\xbb\\xbf\\xfe\\xff]*+(?:(?><\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\\s*+)*+<(?:\\w+:)?(\\w+)");

  /** The format of a file by its content, or null for any other. */
  public static @Nullable MapFormat of(InputFile file) {
    if (!file.isZip()) {
      return ofStart(file.bytes());
    }
    return holdsMaps(file) ? ZIP : null;
  }

  /** The same from the first bytes of a file that is no zip. */
  public static @Nullable MapFormat ofStart(byte[] bytes) {
    String start = new String(bytes, 0, Math.min(START_BYTES, bytes.length), ISO_8859_1);
    if (start.startsWith("SQLite format 3")) {
      return GEOPACKAGE;
    }
    if (start.startsWith("\0\0'\n")) {
      return SHAPEFILE;
    }
    if (start.startsWith("\n\tOSMHeader", 4)) {
      return OSM_PBF;
    }
    // Without its NULs, the start of UTF-16 reads as ASCII.
    Matcher xml = XML_ROOT.matcher(start.replace("\0", ""));
    if (xml.lookingAt()) {
      return xml.group(1).equals("osm") ? OSM_XML : xml.group(1).equals("kml") ? KML : null;
    }
    return JSON_OBJECT.matcher(start).matches() ? GEOJSON : null;
  }

  /** A zip that is cut short has no directory, so its name has to tell. */
  private static boolean holdsMaps(InputFile file) {
    try {
      ZipArchive zip = new ZipArchive(file);
      return !zip.has("[Content_Types].xml") && !zip.names(ZIPPED_NAMES).isEmpty();
    } catch (UnreadableFile e) {
      return file.name().matches("(?is).*\\.(zip|kmz)");
    }
  }
}
