package dev.coppice.files.network;

import dev.coppice.files.table.ColumnMapping;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.ReadOptions;
import dev.coppice.files.table.Table;
import dev.coppice.files.table.TableKind;
import dev.coppice.files.table.TableOpener;
import dev.coppice.files.table.UnreadableFile;
import dev.coppice.network.Internal;
import dev.coppice.network.model.Node;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads a network from parent tables or edge lists, and node tables. */
@Internal
public final class TreeFiles {
  private final ReadOptions options;
  private final Diagnostics report;
  private final Rounding rounding;
  private final ParsedNodes parsedNodes = new ParsedNodes();

  private TreeFiles(ReadOptions options, Consumer<String> notes) {
    this.options = options;
    this.report = new Diagnostics(notes);
    this.rounding = new Rounding(report);
  }

  /**
   * Gives a tree that the engine accepts, parents before children and otherwise in file order.
   *
   * @param notes receives printable lines on what was inferred, rounded, skipped or dropped
   * @throws FileProblems with everything that is wrong, if anything is
   */
  public static List<Node> read(List<Path> files, ReadOptions options, Consumer<String> notes) {
    if (files.isEmpty()) {
      throw new FileProblems("No file was given. Name a parent table or an edge list.");
    }
    TreeFiles reading = new TreeFiles(options, notes);
    List<Node> nodes = reading.nodes(files);
    reading.report.finish();
    return nodes;
  }

  /** Stops early only where going on would bury the cause under its consequences. */
  private List<Node> nodes(List<Path> files) {
    List<Table> linkTables = open(files, false);
    List<Table> nodeTables = open(options.nodeTables(), true);
    if (!report.hasProblems()) {
      List<ColumnMapping> layouts =
          Stream.concat(linkTables.stream(), nodeTables.stream()).map(Table::layout).toList();
      ColumnCheck.run(layouts, options, report);
    }
    if (report.hasProblems()) {
      return List.of();
    }
    Place first = Place.of(linkTables.get(0).layout().header.place.source());
    RootSettings root = new RootSettings(options.root(), first, rounding, report);
    if (!connect(linkTables, root)) {
      return List.of();
    }
    if (parsedNodes.all().isEmpty()) {
      if (!report.hasProblems()) {
        report.problem(first, "there are no nodes under the header. Export the table again.");
      }
      return List.of();
    }
    if (!nodeTables.isEmpty()) {
      NodeTableJoin loads = new NodeTableJoin(parsedNodes, report);
      feed(nodeTables, loads::add);
      loads.noteSums();
    }
    List<Node> nodes = new TreeBuilder(parsedNodes.all(), rounding, report).nodes(root.settled());
    rounding.noteChanges();
    return nodes;
  }

  private boolean connect(List<Table> tables, RootSettings root) {
    Topology structure =
        tables.get(0).layout().shape == TableKind.PARENTS
            ? new ParentTable(parsedNodes, root, rounding, report)
            : new EdgeList(parsedNodes, root, options.breakLoops(), rounding, report);
    boolean whole = feed(tables, structure::add);
    if (whole) {
      structure.connect();
    }
    return whole;
  }

  private List<Table> open(List<Path> files, boolean nodeTables) {
    List<Table> tables = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      try {
        if (seen.add(file.toAbsolutePath().normalize())) {
          tables.addAll(TableOpener.open(file, nodeTables, options, report));
        } else {
          report.problem(Place.of(file.toString()), "this file is given twice. Give it once.");
        }
      } catch (UnreadableFile e) {
        e.addTo(report);
      }
    }
    return tables;
  }

  /** Whether every table could be read to its end. */
  private boolean feed(List<Table> tables, Consumer<ParsedRow> sink) {
    boolean whole = true;
    for (Table table : tables) {
      try {
        new RowParser(table, options, report).forEach(sink);
      } catch (UnreadableFile e) {
        e.addTo(report);
        whole = false;
      }
    }
    return whole;
  }
}
