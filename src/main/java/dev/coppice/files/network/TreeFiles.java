package dev.coppice.files.network;

import dev.coppice.files.ambiguity.Questions;
import dev.coppice.files.columns.ColumnAssignment;
import dev.coppice.files.columns.FormulaUse;
import dev.coppice.files.columns.HeaderSearch;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowParser;
import dev.coppice.files.columns.TableKind;
import dev.coppice.files.geo.format.MapFormat;
import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.map.Town;
import dev.coppice.files.map.TownReader;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableOpener;
import dev.coppice.files.table.TableRequest;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.model.Node;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a network from parent tables or edge lists and node tables, or from maps. */
public final class TreeFiles {
  private final ReadOptions options;
  private final InputFiles inputs;
  private final List<String> notes = new ArrayList<>();
  private final Diagnostics report;
  private final Rounding rounding;
  private final ParsedNodes nodes;
  private final Islands islands;
  private @Nullable EdgeList edges;
  private @Nullable NetworkMap map;
  private int filteredRows;

  private TreeFiles(ReadOptions options, InputStream standardInput, Consumer<String> listener) {
    this.options = options;
    this.inputs = new InputFiles(standardInput, options.listsFiles());
    this.report = new Diagnostics(listener.andThen(notes::add));
    this.rounding =
        new Rounding(!options.rows().formulasFor(FormulaUse.NODE_COST).isEmpty(), report);
    this.nodes = new ParsedNodes(options.looseIds());
    this.islands = new Islands(report);
  }

  /**
   * Reads the files, of which one may be {@code -}.
   *
   * @param flags the options as the user gave them, to be kept with the result
   * @param notes hears each of the result's notes as it is made
   * @throws FileProblems with everything that is wrong, if anything is
   */
  public static LoadedNetwork read(
      List<Path> files,
      ReadOptions options,
      List<LoadedNetwork.Flag> flags,
      InputStream standardInput,
      Consumer<String> notes) {
    if (files.isEmpty()) {
      throw new FileProblems("No file was given. Name a parent table or an edge list.");
    }
    return new TreeFiles(options, standardInput, notes).load(files, flags);
  }

  private LoadedNetwork load(List<Path> files, List<LoadedNetwork.Flag> flags) {
    List<Node> tree = tree(files);
    report.finish();
    Dropped dropped =
        new Dropped(
            filteredRows,
            islands.nodes(),
            islands.profit(),
            edges == null ? 0 : edges.unusedLinks());
    return new LoadedNetwork(
        tree,
        inputs.sources(),
        flags,
        dropped,
        List.copyOf(notes),
        edges == null ? null : edges.routing(),
        map);
  }

  private List<Node> tree(List<Path> paths) {
    List<InputFile> links = read(paths);
    List<InputFile> loads = read(options.nodeTables());
    List<InputFile> plants = read(options.map().plantFiles());
    if (options.map().hasPlants() || links.stream().anyMatch(file -> MapFormat.of(file) != null)) {
      return report.hasProblems() ? List.of() : fromMaps(links, loads, plants);
    }
    if (!options.rows().formulasFor(FormulaUse.CONNECTION).isEmpty()) {
      report.problem(
          Place.of("--connection-formula"),
          "it is for the buildings of a map. For a node table, give --node-cost-formula.");
    }
    return fromTables(links, loads);
  }

  private List<Node> fromMaps(
      List<InputFile> streets, List<InputFile> buildings, List<InputFile> plants) {
    if (!options.roots().ids().isEmpty() || options.looseIds()) {
      report.problem(
          Place.of(options.looseIds() ? "--loose-ids" : "--root"),
          "a map is joined by places, not by ids. Leave the flag out, and give the plant with --root-layer FILE or --root-at X,Y.");
      return List.of();
    }
    Town town =
        new TownReader(
                options.map(), options.rows(), options.dialect(), options.dropIslands(), report)
            .read(
                new TownReader.Source(streets, options.sheets()),
                new TownReader.Source(buildings, options.nodeSheets()),
                new TownReader.Source(plants, options.map().plantLayers()),
                inputs);
    if (town == null) {
      return List.of();
    }
    filteredRows = town.filteredRows();
    town.leftOut().forEach(row -> islands.drop(row.id(), row.profit(), row.pin(), row.place()));
    ReadOptions.Roots roots =
        new ReadOptions.Roots(town.plants(), options.roots().cost(), options.roots().profit());
    RootSettings root = new RootSettings(roots, nodes, streets.get(0).place(), rounding, report);
    EdgeList graph = new EdgeList(nodes, root, options, islands, rounding, report);
    edges = graph;
    town.nodes()
        .forEach(row -> NodeTableJoin.absorb(nodes.add(row.id(), row.place()), row, report));
    town.links().forEach(graph::addBetweenKnown);
    graph.connect();
    graph.finish();
    Map<String, NetworkMap.Arrival> arrivals = new HashMap<>();
    for (ParsedNode node : nodes.all()) {
      ParsedNode parent = node.parent();
      if (parent != null && node.link() >= 0) {
        arrivals.put(node.id(), new NetworkMap.Arrival(node.link(), parent.id()));
      } else if (parent != null && parent.x() == null) {
        // The root above several plants stands at the first, so that every node has a position.
        parent.setPosition(node.x(), node.y());
      }
    }
    map = town.map().withTree(arrivals);
    return build(root);
  }

  /** Stops early only where going on would bury the cause under its consequences. */
  private List<Node> fromTables(List<InputFile> links, List<InputFile> loads) {
    List<Table> linkTables = open(links, false);
    List<Table> nodeTables = open(loads, true);
    if (report.hasProblems()) {
      return List.of();
    }
    ColumnAssignment columns =
        new ColumnAssignment(
            linkTables,
            nodeTables,
            table -> new HeaderSearch(false, options.rows()).kindOf(table.header()),
            TableKind.NODES,
            options.rows(),
            report);
    columns.check();
    if (report.hasProblems()) {
      return List.of();
    }
    Questions questions = new Questions(columns.all(), this::couldBeNode, report);
    columns.all().forEach(table -> table.noteInferences(report));
    MappedTable first = columns.linkTables().get(0);
    RootSettings root =
        new RootSettings(options.roots(), nodes, Place.of(first.source()), rounding, report);
    Topology topology = topology(first.kind(), root);
    boolean whole = true;
    for (MappedTable table : columns.linkTables()) {
      whole &= feed(table, questions, topology::add);
    }
    if (!whole) {
      return List.of();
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
      return List.of();
    }
    join(columns.nodeTables(), questions);
    topology.finish();
    if (options.dropIslands()) {
      islands.finish(nodes.all());
    }
    if (columns.nodeTables().stream().anyMatch(table -> table.gives(Role.PROFIT))) {
      NodeTableJoin.noteSums(nodes.all(), report);
    }
    return build(root);
  }

  private List<Node> build(RootSettings root) {
    if (edges != null
        && options.route() != null
        && edges.routing() == null
        && report.hasProblems()) {
      return List.of();
    }
    List<Node> tree = new TreeBuilder(nodes, rounding, report).nodes(root.settled());
    rounding.noteChanges();
    return tree;
  }

  private Topology topology(TableKind kind, RootSettings root) {
    if (kind != TableKind.PARENTS) {
      edges = new EdgeList(nodes, root, options, islands, rounding, report);
      return edges;
    }
    if (options.route() != null) {
      report.note("A parent table fixes every route, so --route has nothing to choose.");
    }
    return new ParentTable(nodes, root, options.dropIslands(), rounding, report);
  }

  private void join(List<MappedTable> tables, Questions questions) {
    IdSuggester near = new IdSuggester(nodes.all());
    for (MappedTable table : tables) {
      NodeTableJoin join =
          new NodeTableJoin(nodes, near, options.dropIslands() ? islands : null, report);
      feed(table, questions, join::add);
      join.finish(table.header().place());
    }
  }

  /** A column of numbers with a blank in it is written with decimals. */
  private boolean couldBeNode(String id) {
    return nodes.findAlike(id) != null
        || (id.endsWith(".0") && nodes.findAlike(LooseIds.key(id)) != null);
  }

  private List<InputFile> read(List<Path> paths) {
    List<InputFile> files = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Path path : paths) {
      try {
        if (seen.add(path.toAbsolutePath().normalize())) {
          files.add(inputs.read(path));
        } else {
          report.problem(Place.of(path.toString()), "this file is given twice. Give it once.");
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    return files;
  }

  /** Empties the list, as the bytes are of no more use once they are text. */
  private List<Table> open(List<InputFile> files, boolean nodeTables) {
    TableRequest request =
        new TableRequest(
            () -> new HeaderSearch(nodeTables, options.rows()),
            nodeTables ? options.nodeSheets() : options.sheets(),
            nodeTables ? "--nodes-sheet" : "--sheet",
            // A sheet of links has an id and a name too, but it is not the node table.
            header -> nodeTables && new HeaderSearch(false, options.rows()).accepts(header),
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
        tables.addAll(TableOpener.open(file, request, report));
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    return tables;
  }

  /** Whether the table could be read to its end. */
  private boolean feed(MappedTable table, Questions questions, Consumer<ParsedRow> sink) {
    RowParser parser =
        new RowParser(table, options.roots().ids(), options.dialect().decimalMark(), report);
    Consumer<Row> watcher = questions.watcher(table);
    try {
      parser.forEach(
          nodes::prefetch,
          (row, parsed) -> {
            watcher.accept(row);
            sink.accept(parsed);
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
