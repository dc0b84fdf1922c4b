package dev.coppice.files.map;

import dev.coppice.files.ambiguity.Questions;
import dev.coppice.files.columns.ColumnAssignment;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.LoadFormulas;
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
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads layers of streets, buildings and plants, and joins them. */
public final class TownReader {
  private final MapOptions options;

  private final Dialect dialect;
  private final Rules rules;
  private final Diagnostics report;
  private final List<ParsedRow> leftOut = new ArrayList<>();
  private RowOptions rows;
  private boolean isOpenStreetMap;
  private int filteredRows;

  /** The files of one use, and the layers in them that the user named. */
  public record Source(List<InputFile> files, List<String> layers) {}

  /**
   * The options that maps share with tables.
   *
   * @param allowsLoops whether a later step picks among several ways
   */
  public record Rules(boolean dropIslands, boolean keepTwins, boolean allowsLoops) {}

  public TownReader(
      MapOptions options, RowOptions rows, Dialect dialect, Rules rules, Diagnostics report) {
    this.options = options;
    this.rows = rows;
    this.dialect = dialect;
    this.rules = rules;
    this.report = report;
  }

  /** The town, or null once its problems are reported. */
  public @Nullable Town read(Source streets, Source buildings, Source plants, Inputs inputs) {
    LayerOpener opener = new LayerOpener(inputs, dialect, rows, options, report);
    List<Layer> streetLayers = opener.open(streets.files, LayerUse.STREETS, streets.layers);
    // Layers that are named go first, which may leave only one for the other use.
    List<Layer> namedPlants =
        plants.layers.isEmpty() ? null : opener.open(plants.files, LayerUse.PLANTS, plants.layers);
    List<InputFile> buildingFiles =
        buildings.files.isEmpty()
            ? opener.withOwnBuildings(streets.files, streetLayers)
            : buildings.files;
    List<Layer> buildingLayers = opener.open(buildingFiles, LayerUse.BUILDINGS, buildings.layers);
    List<Layer> plantLayers =
        namedPlants != null ? namedPlants : opener.open(plants.files, LayerUse.PLANTS, List.of());
    if (!options.hasPlants()) {
      report.problem(
          streets.files.get(0).place(),
          "a map does not say where its plant is. Give --root-layer FILE or --root-at X,Y, and --root-cost AMOUNT.");
    }
    checkOptions();
    if (!report.hasProblems()) {
      buildingLayers =
          BuildingJoin.apply(buildingLayers, options.joins(), inputs, dialect, rows, report);
    }
    if (report.hasProblems()) {
      return null;
    }
    isOpenStreetMap = streetLayers.stream().anyMatch(Layer::isOpenStreetMap);
    rows =
        OsmStudy.withDefaults(
            rows, streetLayers, buildingLayers, !options.joins().tables().isEmpty(), report);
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

  private void checkOptions() {
    if (options.taps().count() > 1 && !rules.allowsLoops) {
      report.problem(
          Place.of("--taps"), "something has to pick among a building's taps. Give --route too.");
    }
    if (options.systems().isForced()
        && options.systems().crs() == null
        && options.systems().nodesCrs() == null) {
      report.problem(
          Place.of("--force-crs"), "it needs a coordinate system. Give --crs or --nodes-crs too.");
    }
    if (options.joins().tables().isEmpty() && !options.joins().keys().isEmpty()) {
      report.problem(Place.of("--join-on"), "it needs a table. Give --join FILE too.");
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
    Streets streets =
        new Streets(
            rules.keepTwins ? kept : StreetTwins.merge(kept, report),
            placer,
            options.junctions(),
            report);
    if (streets.isEmpty()) {
      throw new UnreadableFile(
          Place.of(streetTables.get(0).layer().source()),
          "no street is left. Check --where, and the coordinate system.");
    }
    TapFinder finder =
        new TapFinder(streets, plants, plane, options.taps(), rules.allowsLoops, isOpenStreetMap);
    if (!buildingTables.isEmpty() && !finder.hasStreetForBuildings()) {
      throw new UnreadableFile(
          Place.of("--tap-where"),
          "it holds for no street that the plant reaches. Check the condition.");
    }
    Connections connections = new Connections(streets, finder, placer, options.taps(), report);
    connections.pricePlants(plants, rows);
    buildingTables.forEach(table -> table.features().forEach(connections::measure));
    List<MapFeature> buildings =
        // Every extract of OpenStreetMap has paths that its border or a gate cuts off.
        connections.settle(
            parse(buildingTables, questions), rules.dropIslands || isOpenStreetMap, leftOut);
    if (report.hasProblems()) {
      return null;
    }
    noteUnits(columns);
    TownAssembler town = new TownAssembler(streets, plants, buildings, plane);
    NetworkMap map = new NetworkMap(placer.crs(), plane, town.shapes, town.plantOrigins);
    return new Town(
        town.nodes,
        town.links,
        town.linksToBuildings,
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
            feature.takesTaps = parser.takesTaps(row, parsed);
            price(feature, layer, row, parser);
          });
      filteredRows += parser.filtered();
      questions.finish(table);
    }
    return byName(
        layers.stream()
            .flatMap(layer -> layer.features().stream())
            .filter(feature -> feature.row != null));
  }

  /** Prices a building's links now, and a street's gaps once they are known. */
  private void price(MapFeature feature, FeatureTable layer, Row row, RowParser parser) {
    LongFunction<BigDecimal> formula =
        length -> parser.linkCost(layer.withLength(row, length), feature.row());
    for (Tap tap : feature.taps) {
      BigDecimal cost =
          !parser.pricesLinks()
              ? tap.metres()
              : tap.length == feature.length
                  ? parser.linkCost(row, feature.row())
                  : formula.apply(tap.length);
      tap.cost = cost.multiply(rows.costScale());
    }
    if (feature.taps.isEmpty() && parser.pricesLinks()) {
      feature.gapPrice = length -> formula.apply(length).multiply(rows.costScale());
    }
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
