package dev.coppice.files.geo.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.ZipArchive;
import dev.coppice.network.model.Text;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Reads shapefiles, loose or zipped. It keeps the heights of lines, and skips M values. */
public final class ShapefileReader {
  private static final int HEADER_BYTES = 100;
  private static final int TYPE_AT = 32;
  private static final int POLYLINE_Z = 13;

  /** The other files of a shapefile, by extension. */
  private interface Parts {
    byte @Nullable [] read(String extension) throws UnreadableFile;
  }

  private final @Nullable Charset encoding;
  private final Diagnostics report;

  /** The encoding is for a shapefile that has no {@code .cpg}. */
  public ShapefileReader(@Nullable Charset encoding, Diagnostics report) {
    this.encoding = encoding;
    this.report = report;
  }

  public Layer loose(InputFile file, InputFiles inputs) throws UnreadableFile {
    if (file.name().toLowerCase(Locale.ROOT).endsWith(".shx")) {
      throw new UnreadableFile(file.place(), "this is the index of a shapefile. Name the .shp.");
    }
    return read(file.name(), file.bytes(), extension -> inputs.readBeside(file, extension));
  }

  public List<LayerEntry> zipped(InputFile file, ZipArchive zip) throws UnreadableFile {
    List<String> stems =
        zip.names(".*\\.shp").stream().map(name -> name.substring(0, name.length() - 4)).toList();
    Map<String, Long> namesakes =
        stems.stream()
            .collect(
                Collectors.groupingBy(
                    stem -> stem.substring(stem.lastIndexOf('/') + 1), Collectors.counting()));
    List<LayerEntry> layers = new ArrayList<>();
    for (String stem : stems) {
      String bare = stem.substring(stem.lastIndexOf('/') + 1);
      String name = namesakes.getOrDefault(bare, 0L) > 1 ? stem : bare;
      LayerEntry.Reader reader =
          () -> {
            zip.checkSizes(
                Stream.of(".shp", ".dbf", ".shx", ".prj", ".cpg")
                    .map(extension -> stem + extension)
                    .toList(),
                InputFiles.maxUnpacked());
            return read(
                LayerEntry.source(file.name(), name),
                Objects.requireNonNull(zip.read(stem + ".shp")),
                extension -> zip.read(stem + extension));
          };
      layers.add(new LayerEntry(name, dimension(zip.start(stem + ".shp", HEADER_BYTES)), reader));
    }
    return layers;
  }

  private static int dimension(byte[] shp) {
    return switch (shp.length > TYPE_AT ? shp[TYPE_AT] : 0) {
      case 1, 11, 21, 8, 18, 28 -> 0;
      case 3, 13, 23 -> 1;
      case 5, 15, 25 -> 2;
      default -> -1;
    };
  }

  private Layer read(String source, byte[] shp, Parts parts) throws UnreadableFile {
    Place place = Place.of(source);
    byte[] dbf = parts.read(".dbf");
    if (dbf == null) {
      throw new UnreadableFile(
          place,
          "its .dbf is missing. A shapefile is several files: keep the .dbf, .prj and .cpg beside the .shp, or zip them together.");
    }
    DbfTable table = new DbfTable(dbf, charset(parts.read(".cpg"), place), source, report);
    List<Feature> features = new ArrayList<>();
    try {
      List<Integer> offsets = offsets(ByteBuffer.wrap(shp), parts.read(".shx"));
      if (offsets.size() != table.records()) {
        throw new UnreadableFile(
            place,
            "it has "
                + Diagnostics.count(offsets.size(), "shape")
                + " but "
                + Diagnostics.count(table.records(), "row")
                + " in its .dbf. Export the layer again.");
      }
      for (int i = 0; i < offsets.size(); i++) {
        if (!table.isDeleted(i)) {
          int length = 2 * ByteBuffer.wrap(shp).getInt(offsets.get(i) + 4);
          ByteBuffer record =
              ByteBuffer.wrap(shp, offsets.get(i) + 8, length).order(ByteOrder.LITTLE_ENDIAN);
          features.add(new Feature(table.row(i), null, geometry(record, place)));
        }
      }
    } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException e) {
      throw new UnreadableFile(
          place, "this shapefile is cut short or damaged. Copy or export the layer again.");
    }
    return new Layer(table.header(), features, projection(parts.read(".prj")), false);
  }

  /** What a {@code .prj} file says, if there is one. */
  public static List<String> projection(byte @Nullable [] prj) {
    String text = prj == null ? "" : Cells.trim(new String(prj, UTF_8));
    return text.isEmpty() ? List.of() : List.of(text);
  }

  /** An editor may leave dead records behind, so the index is followed if there is one. */
  private static List<Integer> offsets(ByteBuffer shp, byte @Nullable [] shx) {
    List<Integer> offsets = new ArrayList<>();
    int end = Objects.checkIndex(2 * shp.getInt(24) - 1, shp.limit()) + 1;
    if (shx != null) {
      for (int at = HEADER_BYTES; at < 2 * ByteBuffer.wrap(shx).getInt(24); at += 8) {
        offsets.add(2 * ByteBuffer.wrap(shx).getInt(at));
      }
      return offsets;
    }
    for (int at = HEADER_BYTES;
        at < end;
        at += 8 + 2 * Objects.checkIndex(shp.getInt(at + 4), end / 2)) {
      offsets.add(at);
    }
    return offsets;
  }

  private static Geometry geometry(ByteBuffer record, Place place) throws UnreadableFile {
    int type = record.getInt();
    if (type == 0) {
      return Feature.empty();
    }
    if (type < 0 || type > 28 || !Set.of(1, 3, 5, 8).contains(type % 10)) {
      throw new UnreadableFile(
          place,
          "it has shapes of type "
              + type
              + ", such as 3D models. Export them as points, lines or polygons.");
    }
    if (type % 10 == 1) {
      Coordinate point = points(record, 1)[0];
      // Some programs write an empty point as the lowest number that there is.
      return point.x > -1e38 ? Feature.GEOMETRIES.createPoint(point) : Feature.empty();
    }
    record.position(record.position() + 4 * Double.BYTES);
    if (type % 10 == 8) {
      return Feature.GEOMETRIES.createMultiPointFromCoords(points(record, record.getInt()));
    }
    int[] starts = new int[Objects.checkIndex(record.getInt(), record.remaining()) + 1];
    starts[starts.length - 1] = record.getInt();
    for (int i = 0; i + 1 < starts.length; i++) {
      starts[i] = record.getInt();
    }
    List<Coordinate[]> parts = new ArrayList<>();
    for (int i = 0; i + 1 < starts.length; i++) {
      parts.add(points(record, starts[i + 1] - starts[i]));
    }
    if (type == POLYLINE_Z) {
      readHeights(record, parts);
    }
    return type % 10 == 3 ? Geometries.lines(parts) : polygons(parts);
  }

  /** They follow the points, after their least and their greatest. */
  private static void readHeights(ByteBuffer record, List<Coordinate[]> parts) {
    if (record.remaining()
        >= Double.BYTES * (2 + parts.stream().mapToLong(part -> part.length).sum())) {
      record.position(record.position() + 2 * Double.BYTES);
      parts.stream().flatMap(Arrays::stream).forEach(point -> point.setZ(record.getDouble()));
    }
  }

  /**
   * Holes turn the other way than the largest ring. Only areas and centroids are needed, so one
   * shell takes them all.
   */
  private static Geometry polygons(List<Coordinate[]> rings) {
    rings.sort(Comparator.comparingDouble(ring -> -Area.ofRing(ring)));
    List<Coordinate[]> largest = new ArrayList<>();
    List<Geometry> polygons = new ArrayList<>();
    for (Coordinate[] ring : rings) {
      if (largest.isEmpty() || Area.ofRingSigned(ring) * Area.ofRingSigned(rings.get(0)) < 0) {
        largest.add(ring);
      } else {
        polygons.add(Geometries.polygon(Collections.singletonList(ring)));
      }
    }
    polygons.add(Geometries.polygon(largest));
    return Feature.GEOMETRIES.buildGeometry(polygons);
  }

  private static Coordinate[] points(ByteBuffer record, int count) {
    Coordinate[] points =
        new Coordinate[Objects.checkIndex(count, record.remaining() / (2 * Double.BYTES) + 1)];
    for (int i = 0; i < count; i++) {
      points[i] = new Coordinate(record.getDouble(), record.getDouble());
    }
    return points;
  }

  private @Nullable Charset charset(byte @Nullable [] cpg, Place place) throws UnreadableFile {
    String name =
        cpg == null ? "" : Cells.trim(new String(cpg, UTF_8)).replaceFirst("(?i)^(ANSI|OEM) *", "");
    if (name.isEmpty() || name.equalsIgnoreCase("system")) {
      return encoding;
    }
    try {
      return Charset.forName(
          name.replaceFirst("^65001$", "UTF-8")
              .replaceFirst("^8859-?(?=[0-9]+$)", "ISO-8859-")
              .replaceFirst("^(?=[0-9]+$)", "cp"));
    } catch (IllegalArgumentException e) {
      if (encoding == null) {
        throw new UnreadableFile(
            place,
            "its .cpg names the unknown encoding " + Text.quote(name) + ". Give --encoding.");
      }
      return encoding;
    }
  }
}
