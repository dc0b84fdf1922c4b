package dev.coppice.files.network;

import dev.coppice.files.ambiguity.LengthColumn;
import dev.coppice.files.ambiguity.Questions;
import dev.coppice.files.columns.ColumnAssignment;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.HeaderSearch;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.columns.RowParser;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.map.Town;
import dev.coppice.files.map.TownReader;
import dev.coppice.files.source.Input;
import dev.coppice.files.source.Inputs;
import dev.coppice.files.source.SourceRows;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.files.table.WantedNames;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a graph from parent tables or edge lists and node tables, or from maps. */
public final class GraphReader {
  private final ReadOptions options;
  private final Inputs inputs;
  private final List<String> notes = new ArrayList<>();
  private final Diagnostics report;
  private final Rounding rounding;
  private final ParsedNodes nodes;
  private final Islands islands;
  private final Links links;
  private final List<Table> keptTables = new ArrayList<>();
  private final LoadReader loadReader;
  private final RowOptions rows;
  private boolean isParentTable;
  private @Nullable NetworkMap map;
  private int filteredRows;

  private GraphReader(
      ReadOptions options,
      LoadOptions loads,
      InputStream standardInput,
      Consumer<String> listener) {
    this.options = options;

    this.report = new Diagnostics(listener.andThen(notes::add));
    this.inputs = new Inputs(new InputFiles(standardInput, options.listsFiles()), report);
    this.loadReader = new LoadReader(options, loads, inputs, report);
    this.rows = loadReader.rowOptions();
    this.rounding =
        new Rounding(!options.rows().formulasFor(FormulaUse.NODE_COST).isEmpty(), report);
    this.nodes = new ParsedNodes(options.looseIds());
    this.links = new Links(nodes.all());
    this.islands = new Islands(report);
  }

  /**
   * Reads the sources of links, of which one may be {@code -}, and those that the options name.
   *
   * @param notes hears each of the result's notes as it is made
   * @throws FileProblems with everything that is wrong, if anything is
   */
  public static PricedGraph read(
      List<Input> sources,
      ReadOptions options,
      LoadOptions loads,
      InputStream standardInput,
      Consumer<String> notes) {
    if (sources.isEmpty()) {
      throw new FileProblems("No file was given. Name a parent table or an edge list.");
    }
    try {
      return new GraphReader(options, loads, standardInput, notes).graph(sources);
    } catch (OutOfMemoryError e) {
      // All that was read is unreachable by now.
      Diagnostics report = new Diagnostics(notes);
      String names =
          Stream.concat(sources.stream(), options.nodeTables().stream())
              .map(Input::name)
              .collect(Collectors.joining(" with "));
      InputFiles.exhaustsHeap(Place.of(names)).addTo(report);
      report.finish();
      throw e;
    }
  }

  private PricedGraph graph(List<Input> sources) {
    List<InputFile> linkFiles = inputs.read(sources);
    String name = linkFiles.isEmpty() ? "" : linkFiles.get(0).name();
    RootSettings root = fill(linkFiles);
    Loads loads = loadReader.addTo(nodes, links, root == null ? List.of() : root.sources(), map);
    if (root != null && report.hasProblems() && (isParentTable || options.refusesLoops())) {
      // There is only one tree, so its faults can be shown with the others.
      new TreeBuilder(nodes, links, new ChosenRoutes(nodes, links), rounding, report)
          .nodes(root.settled());
    }
    report.finish();

    Provenance provenance =
        new Provenance(
            name,
            inputs.files().sources(),
            new SourceRows(keptTables),
            new Dropped(filteredRows, islands.nodes(), islands.profit(), 0),
            List.copyOf(notes),
            islands.rows());
    ParsedNode top = Objects.requireNonNull(Objects.requireNonNull(root).settled());
    // The reading's own report would keep its listener alive.
    Rounding counted = rounding.continuedIn(new Diagnostics(note -> {}));
    return new PricedGraph(nodes, links, top, root.sources(), counted, provenance, map, loads);
  }

  /** Fills in the nodes and links. Returns null if a problem ended that early. */
  private @Nullable RootSettings fill(List<InputFile> linkFiles) {
    List<InputFile> loads = inputs.read(options.nodeTables());
    List<InputFile> plants = inputs.read(options.map().plantFiles());
    if (options.map().hasPlants()
        || linkFiles.stream().anyMatch(file -> MapFormat.of(file) != null)) {
      return report.hasProblems() ? null : fromMaps(linkFiles, loads, plants);
    }
    if (!rows.formulasFor(FormulaUse.CONNECTION).isEmpty()) {
      report.problem(
          Place.of("--connection-formula"),
          "it is for the buildings of a map. For a node table, give --node-cost-formula.");
    }
    Stream.of(FormulaUse.GAP, FormulaUse.TAP_WHERE)
        .filter(use -> !options.rows().formulasFor(use).isEmpty())
        .forEach(
            use ->
                report.problem(
                    Place.of(use.flag), "it is for the streets of a map. Leave it out."));
    if (!options.map().joins().tables().isEmpty()) {
      report.problem(
          Place.of("--join"),
          "it is for the buildings of a map. Give a table of loads with --nodes.");
    }
    return fromTables(linkFiles, loads);
  }

  private @Nullable RootSettings fromMaps(
      List<InputFile> streets, List<InputFile> buildings, List<InputFile> plants) {
    if (!options.roots().ids().isEmpty() || options.looseIds()) {
      report.problem(
          Place.of(options.looseIds() ? "--loose-ids" : "--root"),
          "a map is joined by places, not by ids. Leave the flag out, and give the plant with --root-layer FILE or --root-at X,Y.");
      return null;
    }
    Town town =
        new TownReader(
                options.map(),
                rows,
                options.dialect(),
                new TownReader.Rules(
                    options.dropIslands(), options.keepTwins(), !options.refusesLoops()),
                report)
            .read(
                new TownReader.Source(streets, options.sheets()),
                new TownReader.Source(buildings, options.nodeSheets()),
                new TownReader.Source(plants, options.map().plantLayers()),
                inputs);
    if (town == null) {
      return null;
    }
    filteredRows = town.filteredRows();
    town.leftOut().forEach(row -> islands.drop(row.id(), row.profit(), row.pin(), row.place()));
    ReadOptions.Roots roots =
        new ReadOptions.Roots(town.plants(), options.roots().cost(), options.roots().profit());
    RootSettings root = new RootSettings(roots, nodes, streets.get(0).place(), rounding, report);
    EdgeList edges = new EdgeList(nodes, links, root, options, islands, rounding, report);
    town.nodes()
        .forEach(row -> NodeTableJoin.absorb(nodes.add(row.id(), row.place()), row, report));
    town.buildings().forEach(id -> Objects.requireNonNull(nodes.find(id)).markAsBuilding());
    for (int link = 0; link < town.links().size(); link++) {
      edges.addBetweenKnown(town.links().get(link), town.map().metres(link));
    }
    town.linksToBuildings().stream().forEach(links::setOneWay);
    edges.connect();
    edges.finish();

    ParsedNode top = root.settled();
    if (top != null && top.x() == null) {
      // The root above several plants stands at the first, so that every node has a position.
      top.setPosition(root.sources().get(0).x(), root.sources().get(0).y());
    }
    map = town.map();
    keep(town.tables());
    return root;
  }

  /** Stops early only where going on would bury the cause under its consequences. */
  private @Nullable RootSettings fromTables(List<InputFile> linkFiles, List<InputFile> loads) {
    List<Table> linkTables = open(linkFiles, false);
    List<Table> nodeTables = open(loads, true);
    if (report.hasProblems()) {
      return null;
    }
    ColumnAssignment columns =
        new ColumnAssignment(
            linkTables,
            nodeTables,
            table -> new HeaderSearch(false, rows).kindOf(table.header()),
            TableKind.NODES,
            rows,
            report);
    columns.check();
    if (report.hasProblems()) {
      return null;
    }
    Questions questions = new Questions(columns.all(), this::couldBeNode, report);
    columns.all().forEach(table -> table.noteInferences(report));
    MappedTable first = columns.linkTables().get(0);
    RootSettings root =
        new RootSettings(options.roots(), nodes, Place.of(first.source()), rounding, report);
    Topology topology = topology(first.kind(), root);
    boolean whole = true;
    for (MappedTable table : columns.linkTables()) {
      LengthColumn lengths = new LengthColumn(table, options.dialect().decimalMark());
      whole &= feed(table, questions, (row, parsed) -> topology.add(parsed, lengths.metres(row)));
    }
    if (!whole) {
      return null;
    }
    // Rows in both directions make at least as many links as nodes.
    if (!options.keepTwins() && !options.refusesLoops() && links.size() >= nodes.all().size()) {
      LinkTwins.countOnce(links, report);
    }
    topology.connect();
    if (nodes.all().isEmpty()) {
      if (!report.hasProblems()) {
        report.problem(
            Place.of(first.source()),
            filteredRows > 0
                ? "--where keeps no row. Check the condition."
                : "there are no nodes under the header. Export the table again.");
      }
      return null;
    }
    join(columns.nodeTables(), questions);
    topology.finish();
    if (options.dropIslands()) {
      islands.finish(nodes.all());
    }
    if (columns.nodeTables().stream().anyMatch(table -> table.gives(Role.PROFIT))) {
      nodes.markJoinedProfits();
    }
    keep(linkTables);
    keep(nodeTables);
    return root;
  }

  private void keep(List<Table> tables) {
    if (options.keepsRows()) {
      keptTables.addAll(tables);
    }
  }

  private Topology topology(TableKind kind, RootSettings root) {
    isParentTable = kind == TableKind.PARENTS;
    return isParentTable
        ? new ParentTable(nodes, root, options.dropIslands(), rounding, report)
        : new EdgeList(nodes, links, root, options, islands, rounding, report);
  }

  private void join(List<MappedTable> tables, Questions questions) {
    IdSuggester near = new IdSuggester(nodes.all());
    for (MappedTable table : tables) {
      NodeTableJoin join =
          new NodeTableJoin(nodes, near, options.dropIslands() ? islands : null, report);
      feed(table, questions, (row, parsed) -> join.add(parsed));
      join.finish(table.header().place());
    }
  }

  /** A column of numbers with a blank in it is written with decimals. */
  private boolean couldBeNode(String id) {
    return nodes.findAlike(id) != null
        || (id.endsWith(".0") && nodes.findAlike(LooseIds.key(id)) != null);
  }

  /** Empties the list, as the bytes are of no more use once they are text. */
  private List<Table> open(List<InputFile> files, boolean nodeTables) {
    WantedNames sheets =
        nodeTables
            ? new WantedNames(options.nodeSheets(), "--nodes-sheet")
            : new WantedNames(options.sheets(), "--sheet");
    TableRequest request =
        new TableRequest(
            () -> new HeaderSearch(nodeTables, rows),
            sheets,
            // A sheet of links has an id and a name too, but it is not the node table.
            header -> nodeTables && new HeaderSearch(false, rows).accepts(header),
            options.dialect());
    List<Table> tables = new ArrayList<>();
    while (!files.isEmpty()) {
      InputFile file = files.remove(0);
      try {
        if (MapFormat.of(file) != null) {
          throw new UnreadableFile(
              file.place(),
              "this is a map, but the links are a table. Give the streets as a map too, with --root-layer or --root-at, or save this layer as CSV.");
        }
        tables.addAll(inputs.tables(file, request));
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    sheets.finish(report);
    return tables;
  }

  /** Whether the table could be read to its end. */
  private boolean feed(MappedTable table, Questions questions, BiConsumer<Row, ParsedRow> sink) {
    RowParser parser =
        new RowParser(table, options.roots().ids(), options.dialect().decimalMark(), report);
    Consumer<Row> watcher = questions.watcher(table);
    try {
      parser.forEach(
          nodes::prefetch,
          (row, parsed) -> {
            watcher.accept(row);
            sink.accept(row, parsed);
          });
    } catch (UnreadableFile e) {
      e.addTo(report);
      return false;
    }
    filteredRows += parser.filtered();
    questions.finish(table);
    return true;
  }
}
