package dev.coppice.files.map;

import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.GeoJsonReader;
import dev.coppice.files.geo.format.GeoPackageReader;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.format.LayerEntry;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.geo.format.ShapefileReader;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Dialect;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;

/** Opens files as layers, choosing among several as a workbook's sheets are chosen. */
final class LayerOpener {
  private static final List<String> SHAPES = List.of("points", "lines", "polygons");

  private final Inputs inputs;
  private final Dialect dialect;
  private final RowOptions rows;
  private final MapOptions options;
  private final Diagnostics report;

  /** The layers read so far, so that the buildings of a file are not offered as its plants. */
  private final Set<String> taken = new HashSet<>();

  LayerOpener(
      Inputs inputs, Dialect dialect, RowOptions rows, MapOptions options, Diagnostics report) {
    this.inputs = inputs;
    this.dialect = dialect;
    this.rows = rows;
    this.options = options;
    this.report = report;
  }

  /** The layers of all files that could be read. The others are reported. */
  List<Layer> open(List<InputFile> files, LayerUse use, List<String> names) {
    List<Layer> layers = new ArrayList<>();
    for (InputFile file : files) {
      try {
        for (Layer layer : open(file, use, names)) {
          layers.add(fitting(layer, use));
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    return layers;
  }

  private List<Layer> open(InputFile file, LayerUse use, List<String> names) throws UnreadableFile {
    MapFormat format = MapFormat.of(file);
    if (format == null) {
      return tables(file, use, names);
    }
    ShapefileReader shapefiles = new ShapefileReader(dialect.encoding(), report);
    return switch (format) {
      case GEOJSON -> List.of(GeoJsonReader.read(file, dialect.encoding(), report));
      case SHAPEFILE -> List.of(shapefiles.loose(file, inputs.files()));
      case ZIPPED_SHAPEFILES -> choose(file, shapefiles.zipped(file), use, names);
      case GEOPACKAGE -> choose(file, new GeoPackageReader(file).layers(), use, names);
    };
  }

  private List<Layer> tables(InputFile file, LayerUse use, List<String> names)
      throws UnreadableFile {
    if (file.name()
        .matches("(?i).*\\.(shp|dbf|prj|cpg|gpkg|geojson|kml|kmz|gml|dxf|osm|pbf|fgb)")) {
      throw new UnreadableFile(
          file.place(),
          "this is empty, damaged, or no format that is read. Name a GeoJSON, a GeoPackage, a .shp or a table with coordinates.");
    }
    Supplier<GeometryTable> finder = () -> new GeometryTable(use, options.geometryColumn(), rows);
    List<Layer> layers = new ArrayList<>();
    for (Table table :
        inputs.tables(
            file, new TableRequest(finder::get, names, use.sheetFlag, header -> false, dialect))) {
      layers.add(
          finder
              .get()
              .layer(
                  table,
                  ShapefileReader.projection(inputs.files().readBeside(file, ".prj")),
                  dialect.decimalMark(),
                  report));
    }
    return layers;
  }

  private List<Layer> choose(InputFile file, List<LayerEntry> all, LayerUse use, List<String> names)
      throws UnreadableFile {
    for (String name : names) {
      if (all.stream().noneMatch(entry -> entry.name().equalsIgnoreCase(name.strip()))) {
        throw new UnreadableFile(
            file.place(),
            "there is no layer "
                + Text.quote(name)
                + ". Give "
                + use.sheetFlag
                + " one of "
                + Diagnostics.some(all.stream().map(LayerEntry::name).toList())
                + ".");
      }
    }

    List<LayerEntry> fitting = new ArrayList<>();
    for (LayerEntry entry : all) {
      if (names.isEmpty()
          ? all.size() == 1 || couldBe(entry, use, file)
          : names.stream().anyMatch(name -> entry.name().equalsIgnoreCase(name.strip()))) {
        fitting.add(entry);
      }
    }
    if (fitting.isEmpty()) {
      throw new UnreadableFile(
          file.place(),
          "it has no layer of "
              + use.shapes
              + " for the "
              + use.noun
              + "s"
              + (all.isEmpty()
                  ? ""
                  : " among " + Diagnostics.some(all.stream().map(LayerEntry::name).toList()))
              + ". Name another file.");
    }
    if (names.isEmpty() && fitting.size() > 1) {
      throw new UnreadableFile(
          file.place(),
          "several layers could be the "
              + use.noun
              + "s. Choose with "
              + fitting.stream()
                  .limit(12)
                  .map(entry -> Diagnostics.flag(use.sheetFlag, entry.name()))
                  .collect(Collectors.joining(" or "))
              + ", once for each layer to read.");
    }
    List<Layer> chosen = new ArrayList<>();
    for (LayerEntry entry : fitting) {
      chosen.add(entry.reader().read());
      taken.add(file.name() + "/" + entry.name());
    }
    return chosen;
  }

  private boolean couldBe(LayerEntry entry, LayerUse use, InputFile file) throws UnreadableFile {
    if (taken.contains(file.name() + "/" + entry.name())) {
      return false;
    }
    return entry.dimension() >= 0
        ? use.takes(entry.dimension())
        : entry.reader().read().features().stream()
            .anyMatch(feature -> !parts(feature.geometry(), use).isEmpty());
  }

  /** Keeps the features, and the parts of them, that have the right kind of shape. */
  private Layer fitting(Layer layer, LayerUse use) throws UnreadableFile {
    List<Feature> kept = new ArrayList<>();
    List<Feature> empty = new ArrayList<>();
    List<Feature> other = new ArrayList<>();
    for (Feature feature : layer.features()) {
      List<Geometry> parts = parts(feature.geometry(), use);
      if (parts.isEmpty()) {
        (feature.geometry().isEmpty() ? empty : other).add(feature);
      } else {
        kept.add(
            new Feature(
                feature.attributes(), feature.key(), Feature.GEOMETRIES.buildGeometry(parts)));
      }
    }
    if (kept.isEmpty()) {
      throw new UnreadableFile(
          Place.of(layer.source()),
          other.isEmpty()
              ? "it has no feature with a geometry. Export the " + use.noun + "s again."
              : "this layer has "
                  + SHAPES.get(other.get(0).geometry().getDimension())
                  + ", but "
                  + use.noun
                  + "s are "
                  + use.shapes
                  + ". Streets are the FILE, buildings go with --nodes and the plant with --root-layer.");
    }
    noteSkipped(empty, "without a geometry");
    noteSkipped(other, "that cannot be a " + use.noun + ", which needs " + use.shapes);
    return layer.with(kept);
  }

  private void noteSkipped(List<Feature> features, String why) {
    if (!features.isEmpty()) {
      report.note(
          "Skipped "
              + Diagnostics.count(features.size(), "feature")
              + " "
              + why
              + ", with any profits and pins; the first is "
              + features.get(0).attributes().place
              + ".");
    }
  }

  private static List<Geometry> parts(Geometry geometry, LayerUse use) {
    if (geometry instanceof GeometryCollection) {
      return IntStream.range(0, geometry.getNumGeometries())
          .boxed()
          .flatMap(i -> parts(geometry.getGeometryN(i), use).stream())
          .toList();
    }
    return !geometry.isEmpty() && use.takes(geometry.getDimension())
        ? List.of(geometry)
        : List.of();
  }
}
