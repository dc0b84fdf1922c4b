package dev.coppice.files.map;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.coppice.files.geo.format.GeoJsonReader;
import dev.coppice.files.geo.format.GeoPackageReader;
import dev.coppice.files.geo.format.KmlReader;
import dev.coppice.files.geo.format.LayerEntry;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.geo.format.ShapefileReader;
import dev.coppice.files.geo.osm.OsmLayers;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.ZipArchive;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lists the layers in the files of any {@link MapFormat}. A file is parsed once, for all its uses.
 */
final class MapFiles {
  private final InputFiles inputs;
  private final @Nullable Charset encoding;
  private final Predicate<String> isNamedColumn;
  private final Diagnostics report;
  private final Map<String, List<LayerEntry>> listed = new HashMap<>();

  /** {@code isNamedColumn} tells the attributes that a flag or a formula names. */
  MapFiles(
      InputFiles inputs,
      @Nullable Charset encoding,
      Predicate<String> isNamedColumn,
      Diagnostics report) {
    this.inputs = inputs;
    this.encoding = encoding;
    this.isNamedColumn = isNamedColumn;
    this.report = report;
  }

  List<LayerEntry> layers(InputFile file, MapFormat format) throws UnreadableFile {
    if (!listed.containsKey(file.name())) {
      listed.put(file.name(), list(file, format, name -> false));
    }
    return Objects.requireNonNull(listed.get(file.name()));
  }

  /** For a file whose layers have been listed. */
  boolean hasLayer(InputFile file, String name) {
    return listed.getOrDefault(file.name(), List.of()).stream()
        .anyMatch(entry -> entry.name().equals(name));
  }

  private List<LayerEntry> list(InputFile file, MapFormat format, Predicate<String> isPacked)
      throws UnreadableFile {
    return switch (format) {
      case GEOJSON ->
          List.of(new LayerEntry("", -1, () -> GeoJsonReader.read(file, encoding, report)));
      case SHAPEFILE ->
          List.of(
              new LayerEntry(
                  "", -1, () -> new ShapefileReader(encoding, report).loose(file, inputs)));
      case GEOPACKAGE -> new GeoPackageReader(file).layers();
      case KML -> KmlReader.layers(file, isPacked, report);
      case OSM_XML, OSM_PBF ->
          OsmLayers.of(file, format == MapFormat.OSM_PBF, isNamedColumn, report);
      case ZIP -> zipped(file);
    };
  }

  /** Other JSON is passed over, and so is a copy of a shapefile in another format. */
  private List<LayerEntry> zipped(InputFile file) throws UnreadableFile {
    ZipArchive zip = new ZipArchive(file);
    List<LayerEntry> layers =
        new ArrayList<>(new ShapefileReader(encoding, report).zipped(file, zip));
    List<String> others = new ArrayList<>();
    for (String name : zip.names(MapFormat.ZIPPED_NAMES)) {
      if (!zip.has(stem(name) + ".shp")
          && (!name.matches("(?is).*\\.json")
              || new String(zip.start(name, MapFormat.START_BYTES), ISO_8859_1)
                  .contains("\"Feature"))) {
        others.add(name);
      }
    }
    zip.checkSizes(others, InputFiles.maxUnpacked());
    for (String name : others) {
      InputFile inner =
          new InputFile(file.name() + "/" + name, Objects.requireNonNull(zip.read(name)), null);
      MapFormat format = MapFormat.ofStart(inner.bytes());
      if (format == null || format == MapFormat.SHAPEFILE) {
        throw new UnreadableFile(
            inner.place(),
            "this is empty, damaged, or not what its name says. Export the layer again.");
      }
      String own = stem(name).substring(name.lastIndexOf('/') + 1);
      list(inner, format, others::contains)
          .forEach(
              entry ->
                  layers.add(
                      entry.name().isEmpty()
                          ? new LayerEntry(own, entry.dimension(), entry.reader())
                          : entry));
    }
    return layers;
  }

  private static String stem(String name) {
    return name.substring(0, name.lastIndexOf('.'));
  }
}
