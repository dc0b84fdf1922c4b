package dev.coppice.files.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;

/** Names the formats that are not read, and gives the command that converts them. */
public final class OtherFormats {
  private static final int START_BYTES = 1024;

  /** A format, with a pattern for the start of its files and one for their extensions. */
  private record Format(String name, String start, String extensions) {}

  private static final List<Format> FORMATS =
      List.of(
          new Format("FlatGeobuf", "fgb\\x03.*", "fgb"),
          new Format("Parquet", "PAR1\\x15.*", "(geo)?parquet"),
          new Format("an AutoCAD drawing (DWG)", "AC10[0-9]{2}\\x00.*", "dwg"),
          new Format(
              "an AutoCAD drawing (DXF)", "\\s*0\\s+SECTION\\s.*|AutoCAD Binary DXF.*", "dxf"),
          new Format("a MicroStation drawing (DGN)", "", "dgn"),
          new Format("a MapInfo table", "(?i)!table\\s.*", "mif"),
          new Format("GPX", ".{0,3}<(.*<)?gpx[\\s>].*", "gpx"),
          new Format("GML", ".{0,3}<.*opengis\\.net/gml.*", "gml"),
          new Format("an Esri file geodatabase", "", "gdb|gdbtable|gdb\\.zip"),
          new Format("an Access database", "\\x00\\x01\\x00\\x00Standard .*", "mdb|accdb"));

  private OtherFormats() {}

  /** Refuses a file whose start or name is that of such a format. */
  static void refuse(String name, byte[] bytes) throws UnreadableFile {
    String start = new String(bytes, 0, Math.min(START_BYTES, bytes.length), ISO_8859_1);
    if (start.matches("(?s)BZh[1-9]1AY&SY.*|7z\\xbc\\xaf.*|\\xfd7zXZ.*|Rar!\\x1a.*")) {
      throw new UnreadableFile(
          Place.of(name),
          "this is packed with bzip2, xz, 7-Zip or RAR. Unpack it, or pack it with gzip.");
    }
    String extensions = name.toLowerCase(Locale.ROOT);
    for (Format format : FORMATS) {
      if ((!start.isEmpty() && start.matches("(?s)" + format.start))
          || extensions.matches("(?s).*\\.(" + format.extensions + ")")) {
        throw convertible(Place.of(name), format.name);
      }
    }
  }

  /** Refuses a zip that holds such a format, or tables as text. */
  static void refuseZipped(Place file, ZipArchive zip) throws UnreadableFile {
    for (Format format : FORMATS) {
      List<String> names = zip.names(".*\\.(" + format.extensions + ")");
      if (!names.isEmpty()) {
        String layer = names.get(0).replaceFirst("(?i)/[^/]*\\.gdbtable$", "");
        throw convertible(
            file, format.name + " in a zip", "/vsizip/" + file.source() + "/" + layer);
      }
    }
    List<String> tables = zip.names(".*\\.(csv|tsv|xlsx|ods)");
    if (!tables.isEmpty()) {
      throw new UnreadableFile(
          file,
          "a table is not read from a zip. Unpack it, and name " + Diagnostics.some(tables) + ".");
    }
  }

  public static UnreadableFile convertible(Place place, String format) {
    return convertible(place, format, place.source());
  }

  private static UnreadableFile convertible(Place place, String format, String path) {
    return new UnreadableFile(
        place,
        "this is "
            + format
            + ", which is not read. Convert it with GDAL: "
            + Diagnostics.flag("ogr2ogr -nlt CONVERT_TO_LINEAR converted.gpkg", path));
  }
}
