package dev.coppice.files.map;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.geo.format.LayerEntry;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.geo.format.ShapefileReader;
import dev.coppice.files.geo.osm.OsmLayers;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Dialect;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.WantedNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;

/** Opens files as layers, choosing among several as a workbook's sheets are chosen. */
final class LayerOpener {
  private static final List<String> SHAPES = List.of("points", "lines", "polygons");

  private final Inputs inputs;
  private final Dialect dialect;
  private final RowOptions rows;
  private final MapOptions options;
  private final MapFiles maps;
  private final Diagnostics report;

  /** The layers read so far, so that the buildings of a file are not offered as its plants. */
  private final Set<String> taken = new HashSet<>();

  LayerOpener(
      Inputs inputs, Dialect dialect, RowOptions rows, MapOptions options, Diagnostics report) {
    this.inputs = inputs;
    this.dialect = dialect;
    this.rows = rows;
    this.options = options;
    this.maps =
        new MapFiles(
            inputs.files(),
            dialect.encoding(),
            name -> names(rows, name) || options.joins().namesBuildingColumn(name),
            report);
    this.report = report;
  }

  /** The layers of all files that could be read. The others are reported. */
  List<Layer> open(List<InputFile> files, LayerUse use, List<String> names) {
    WantedNames wanted = new WantedNames(names, use.sheetFlag);
    List<Layer> layers = new ArrayList<>();
    for (InputFile file : files) {
      try {
        MapFormat format = MapFormat.of(file);
        for (Layer layer :
            format == null
                ? tables(file, use, wanted)
                : choose(file, maps.layers(file, format), use, wanted)) {
          layers.add(fitting(layer, use));
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      } catch (OutOfMemoryError e) {
        layers.clear();
        InputFiles.exhaustsHeap(file.place()).addTo(report);
      }
    }
    wanted.finish(report);
    return layers;
  }

  /** Those of the files that came from OpenStreetMap and have buildings. */
  List<InputFile> withOwnBuildings(List<InputFile> files, List<Layer> streets) {
    return files.stream()
        .filter(
            file ->
                streets.stream()
                    .anyMatch(
                        layer -> layer.isOpenStreetMap() && layer.source().startsWith(file.name())))
        .filter(file -> maps.hasLayer(file, OsmLayers.BUILDINGS))
        .toList();
  }

  /** Whether a flag or a formula names a column with this header. */
  private static boolean names(RowOptions rows, String column) {
    Header header = new Header(new Row(Place.of(""), new String[] {column}, null));
    return Stream.concat(
            rows.columns().values().stream().flatMap(List::stream),
            rows.formulas().values().stream()
                .flatMap(List::stream)
                .flatMap(formula -> formula.columns().stream()))
        .anyMatch(name -> !name.startsWith("#") && header.isSpelledOut(0, name));
  }

  private List<Layer> tables(InputFile file, LayerUse use, WantedNames names)
      throws UnreadableFile {
    if (file.name().matches("(?i).*\\.(shp|dbf|prj|cpg|gpkg|geojson|kml|kmz|osm|pbf)")) {
      throw new UnreadableFile(
          file.place(),
          "this is empty, damaged, or no format that is read. Name a GeoJSON, a GeoPackage, a .shp, a KML, an OpenStreetMap file or a table with coordinates.");
    }
    Supplier<GeometryTable> finder = () -> new GeometryTable(use, options.geometryColumns(), rows);
    List<Layer> layers = new ArrayList<>();
    for (Table table :
        inputs.tables(file, new TableRequest(finder::get, names, header -> false, dialect))) {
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

  private List<Layer> choose(InputFile file, List<LayerEntry> all, LayerUse use, WantedNames wanted)
      throws UnreadableFile {
    // A format of one layer gives it no name.
    boolean isSingle = all.size() == 1 && all.get(0).name().isEmpty();
    List<LayerEntry> named =
        isSingle ? all : wanted.select(all, LayerEntry::name, file.place(), "layer");
    List<LayerEntry> fitting = new ArrayList<>(named);
    for (LayerEntry entry : named.isEmpty() ? all : List.<LayerEntry>of()) {
      if (all.size() == 1 || couldBe(entry, use, file)) {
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
    if (named.isEmpty() && fitting.size() > 1 && !wanted.takesAll()) {
      throw new UnreadableFile(
          file.place(),
          "several layers could be the "
              + use.noun
              + "s. Choose with "
              + fitting.stream()
                  .limit(12)
                  .map(entry -> Diagnostics.flag(use.sheetFlag, entry.name()))
                  .collect(Collectors.joining(" or "))
              + ", once for each layer to read, or read all with "
              + use.sheetFlag
              + " '*'.");
    }
    List<Layer> chosen = new ArrayList<>();
    for (LayerEntry entry : fitting) {
      chosen.add(entry.reader().read());
      if (use != LayerUse.STREETS) {
        taken.add(file.name() + "/" + entry.name());
      }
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
