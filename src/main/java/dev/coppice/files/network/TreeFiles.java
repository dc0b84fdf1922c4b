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
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a network from parent tables or edge lists, and node tables. */
public final class TreeFiles {
  private final ReadOptions options;
  private final InputFiles inputs;
  private final List<String> notes = new ArrayList<>();
  private final Diagnostics report;
  private final Rounding rounding;
  private final ParsedNodes nodes;
  private final Islands islands;
  private @Nullable EdgeList edges;
  private int filteredRows;

  private TreeFiles(ReadOptions options, InputStream standardInput, Consumer<String> listener) {
    this.options = options;
    this.inputs = new InputFiles(standardInput);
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
        edges == null ? null : edges.routing());
  }

  /** Stops early only where going on would bury the cause under its consequences. */
  private List<Node> tree(List<Path> files) {
    List<Table> linkTables = open(files, false);
    List<Table> nodeTables = open(options.nodeTables(), true);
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
    islands.finish(nodes.all());
    if (columns.nodeTables().stream().anyMatch(table -> table.gives(Role.PROFIT))) {
      NodeTableJoin.noteSums(nodes.all(), report);
    }
    if (edges != null
        && options.route() != null
        && edges.routing() == null
        && report.hasProblems()) {
      return List.of();
    }
    List<Node> tree = new TreeBuilder(nodes.all(), rounding, report).nodes(root.settled());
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

  private List<Table> open(List<Path> files, boolean nodeTables) {
    TableRequest request =
        new TableRequest(
            () -> new HeaderSearch(nodeTables, options.rows()),
            nodeTables ? options.nodeSheets() : options.sheets(),
            nodeTables ? "--nodes-sheet" : "--sheet",
            // A sheet of links has an id and a name too, but it is not the node table.
            header -> nodeTables && new HeaderSearch(false, options.rows()).accepts(header),
            options.dialect());
    List<Table> tables = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      try {
        if (seen.add(file.toAbsolutePath().normalize())) {
          tables.addAll(TableOpener.open(inputs.read(file), request, report));
        } else {
          report.problem(Place.of(file.toString()), "this file is given twice. Give it once.");
        }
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
