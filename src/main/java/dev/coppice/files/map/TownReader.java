package dev.coppice.files.map;

import dev.coppice.files.columns.LoadFormulas;
import dev.coppice.files.ambiguity.Questions;
import dev.coppice.files.columns.ColumnAssignment;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.columns.RowParser;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.geo.LocalPlane;
import dev.coppice.files.geo.format.Feature;
import dev.coppice.files.geo.format.Layer;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Dialect;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads layers of streets, buildings and plants, and joins them. */
public final class TownReader {
  private final MapOptions options;
  private final RowOptions rows;
  private final Dialect dialect;
  private final boolean dropIslands;
  private final Diagnostics report;
  private final List<ParsedRow> leftOut = new ArrayList<>();
  private int filteredRows;

  /** The files of one use, and the layers in them that the user named. */
  public record Source(List<InputFile> files, List<String> layers) {}

  public TownReader(
      MapOptions options,
      RowOptions rows,
      Dialect dialect,
      boolean dropIslands,
      Diagnostics report) {
    this.options = options;
    this.rows = rows;
    this.dialect = dialect;
    this.dropIslands = dropIslands;
    this.report = report;
  }

  /** The town, or null once its problems are reported. */
  public @Nullable Town read(Source streets, Source buildings, Source plants, Inputs inputs) {
    LayerOpener opener = new LayerOpener(inputs, dialect, rows, options, report);
    List<Layer> streetLayers = opener.open(streets.files, LayerUse.STREETS, streets.layers);
    // Layers that are named go first, which may leave only one for the other use.
    List<Layer> namedPlants =
        plants.layers.isEmpty() ? null : opener.open(plants.files, LayerUse.PLANTS, plants.layers);
    List<Layer> buildingLayers = opener.open(buildings.files, LayerUse.BUILDINGS, buildings.layers);
    List<Layer> plantLayers =
        namedPlants != null ? namedPlants : opener.open(plants.files, LayerUse.PLANTS, List.of());
    if (!options.hasPlants()) {
      report.problem(
          streets.files.get(0).place(),
          "a map does not say where its plant is. Give --root-layer FILE or --root-at X,Y, and --root-cost AMOUNT.");
    }
    if (report.hasProblems()) {
      return null;
    }
    try {
      LayerPlacer placer = new LayerPlacer(streetLayers, options, report);
      return join(
          placer,
          tables(streetLayers, placer),
          tables(placed(buildingLayers, LayerUse.BUILDINGS, placer), placer),
          plants(plantLayers, placer));
    } catch (UnreadableFile e) {
      e.addTo(report);
      return null;
    }
  }

  private static List<Layer> placed(List<Layer> layers, LayerUse use, LayerPlacer placer)
      throws UnreadableFile {
    for (Layer layer : layers) {
      placer.place(layer, use);
    }
    return layers;
  }

  private List<FeatureTable> tables(List<Layer> layers, LayerPlacer placer) {
    return layers.stream()
        .map(layer -> new FeatureTable(layer, placer.plane(), rows, report))
        .toList();
  }

  private List<MapFeature> plants(List<Layer> layers, LayerPlacer placer) throws UnreadableFile {
    List<FeatureTable> tables = tables(placed(layers, LayerUse.PLANTS, placer), placer);
    FeatureIds.assign(tables, LayerUse.PLANTS, placer.plane(), report);
    LoadFormulas loads = rows.loads();
    if (loads != null) {
      tables.forEach(table -> loads.keepPlants(table.table()));
    }
    List<MapFeature> plants =
        new ArrayList<>(byName(tables.stream().flatMap(table -> table.features().stream())));
    for (MapOptions.Position position : new LinkedHashSet<>(options.plantPoints())) {
      Row row = new Row(Place.of("--root-at"), new String[0], null);
      MapFeature plant =
          new MapFeature(
              new Feature(row, null, Feature.GEOMETRIES.createPoint(placer.place(position))));
      plant.name = "at_" + FeatureIds.position(placer.plane().lonLat(plant.centre));
      plants.add(plant);
    }
    plants.stream()
        .filter(plant -> plant.ownId == null)
        .forEach(plant -> plant.name = plants.size() == 1 ? "plant" : "plant_" + plant.name);
    return plants;
  }

  private @Nullable Town join(
      LayerPlacer placer,
      List<FeatureTable> streetTables,
      List<FeatureTable> buildingTables,
      List<MapFeature> plants)
      throws UnreadableFile {
    LocalPlane plane = placer.plane();
    streetTables.forEach(
        table -> table.features().forEach(street -> street.length = Streets.length(street, plane)));
    ColumnAssignment columns =
        new ColumnAssignment(
            streetTables.stream().map(FeatureTable::table).toList(),
            buildingTables.stream().map(FeatureTable::table).toList(),
            table -> TableKind.STREETS,
            TableKind.BUILDINGS,
            rows,
            report);
    columns.check();
    if (report.hasProblems()) {
      return null;
    }
    List<FeatureTable> all = Stream.concat(streetTables.stream(), buildingTables.stream()).toList();
    IntStream.range(0, all.size()).forEach(i -> all.get(i).map(columns.all().get(i)));
    FeatureIds.assign(streetTables, LayerUse.STREETS, plane, report);
    FeatureIds.assign(buildingTables, LayerUse.BUILDINGS, plane, report);
    Questions questions = new Questions(columns.all(), id -> false, report);
    columns.all().forEach(table -> table.noteInferences(report));
    List<MapFeature> kept = parse(streetTables, questions);
    kept.forEach(this::checkCost);
    Streets streets = new Streets(kept, placer, options, report);
    if (streets.isEmpty()) {
      throw new UnreadableFile(
          Place.of(streetTables.get(0).layer().source()),
          "no street is left. Check --where, and the coordinate system.");
    }
    Connections connections = new Connections(streets, placer, options, report);
    connections.connectPlants(plants, rows);
    buildingTables.forEach(table -> table.features().forEach(connections::measure));
    List<MapFeature> buildings =
        connections.settle(parse(buildingTables, questions), dropIslands, leftOut);
    if (report.hasProblems()) {
      return null;
    }
    noteUnits(columns);
    TownAssembler town = new TownAssembler(streets, plants, buildings, plane);
    NetworkMap map = new NetworkMap(placer.crs(), plane, town.shapes, town.plantOrigins);
    return new Town(
        town.nodes,
        town.links,
        town.plantIds,
        buildings.stream().map(building -> building.name).toList(),
        leftOut,
        filteredRows,
        all.stream().map(FeatureTable::table).toList(),
        map);
  }

  /** The features that the conditions keep, by name. */
  private List<MapFeature> parse(List<FeatureTable> layers, Questions questions)
      throws UnreadableFile {
    for (FeatureTable layer : layers) {
      MappedTable table = Objects.requireNonNull(layer.columns());
      RowParser parser = new RowParser(table, List.of(), dialect.decimalMark(), report);
      Consumer<Row> watcher = questions.watcher(table);
      parser.forEachFeature(
          row -> layer.featureOf(row).name,
          (row, parsed) -> {
            watcher.accept(row);
            MapFeature feature = layer.featureOf(row);
            feature.row = parsed;
            feature.connectionCost =
                Objects.requireNonNullElse(parser.connectionCost(row, parsed), feature.metres())
                    .multiply(rows.costScale());
          });
      filteredRows += parser.filtered();
      questions.finish(table);
    }
    return byName(
        layers.stream()
            .flatMap(layer -> layer.features().stream())
            .filter(feature -> feature.row != null));
  }

  private void checkCost(MapFeature street) {
    BigDecimal cost = street.row().cost();
    if (cost == null || cost.signum() < 0) {
      report.problem(
          "cost",
          street.place(),
          () ->
              "the street "
                  + street
                  + (cost == null
                      ? " has no cost. Fill it in, or give --default-cost."
                      : " has the negative cost " + cost + ". Make it 0 or more."));
    }
  }

  private void noteUnits(ColumnAssignment columns) {
    boolean streetsArePriced =
        !rows.formulasFor(FormulaUse.COST).isEmpty() || !rows.headersFor(Role.COST).isEmpty();
    if (!columns.nodeTables().isEmpty()
        && streetsArePriced == rows.formulasFor(FormulaUse.CONNECTION).isEmpty()) {
      report.note(
          streetsArePriced
              ? "The streets have a price, but each link to a building costs its length in metres. Price those too, as with --connection-formula 'length * 60'."
              : "The links to buildings have a price, but each street costs its length in metres. Price those too, as with --cost-formula 'length * 90'.");
    }
  }

  private static List<MapFeature> byName(Stream<MapFeature> features) {
    return features.sorted(Comparator.comparing(feature -> feature.name, Text.ORDER)).toList();
  }
}
