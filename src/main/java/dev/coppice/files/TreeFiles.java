package dev.coppice.files;

import dev.coppice.network.Internal;
import dev.coppice.network.Node;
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
  private final Report report;
  private final Rounding rounding;
  private final Drafts drafts = new Drafts();

  private TreeFiles(ReadOptions options, Consumer<String> notes) {
    this.options = options;
    this.report = new Report(notes);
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
      List<Layout> layouts =
          Stream.concat(linkTables.stream(), nodeTables.stream()).map(Table::layout).toList();
      ColumnCheck.run(layouts, options, report);
    }
    if (report.hasProblems()) {
      return List.of();
    }
    Place first = Place.of(linkTables.get(0).layout().header.place.source());
    Root root = new Root(options.root(), first, rounding, report);
    if (!connect(linkTables, root)) {
      return List.of();
    }
    if (drafts.all().isEmpty()) {
      if (!report.hasProblems()) {
        report.problem(first, "there are no nodes under the header. Export the table again.");
      }
      return List.of();
    }
    if (!nodeTables.isEmpty()) {
      Loads loads = new Loads(drafts, report);
      feed(nodeTables, loads::add);
      loads.noteSums();
    }
    List<Node> nodes = new Assembly(drafts.all(), rounding, report).nodes(root.settled());
    rounding.noteChanges();
    return nodes;
  }

  private boolean connect(List<Table> tables, Root root) {
    Structure structure =
        tables.get(0).layout().shape == Shape.PARENTS
            ? new ParentTable(drafts, root, rounding, report)
            : new EdgeList(drafts, root, options.breakLoops(), rounding, report);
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
          tables.addAll(Tables.open(file, nodeTables, options, report));
        } else {
          report.problem(Place.of(file.toString()), "this file is given twice. Give it once.");
        }
      } catch (Unreadable e) {
        e.addTo(report);
      }
    }
    return tables;
  }

  /** Whether every table could be read to its end. */
  private boolean feed(List<Table> tables, Consumer<Entry> sink) {
    boolean whole = true;
    for (Table table : tables) {
      try {
        new Entries(table, options, report).forEach(sink);
      } catch (Unreadable e) {
        e.addTo(report);
        whole = false;
      }
    }
    return whole;
  }
}
