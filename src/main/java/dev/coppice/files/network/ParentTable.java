package dev.coppice.files.network;

import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Rows that each name a node and its parent, in any order. */
final class ParentTable implements Topology {
  private final ParsedNodes nodes;
  private final RootSettings root;
  private final Rounding rounding;
  private final Diagnostics report;

  /** Rows whose parent, if they have one, had not been read yet. */
  private final List<Waiting> waiting = new ArrayList<>();

  /** Parentless rows with names such as 'Total'. They are sums unless the tree needs them. */
  private final List<ParsedRow> totals = new ArrayList<>();

  private record Waiting(ParsedNode node, String parent) {}

  ParentTable(ParsedNodes nodes, RootSettings root, Rounding rounding, Diagnostics report) {
    this.nodes = nodes;
    this.root = root;
    this.rounding = rounding;
    this.report = report;
  }

  @Override
  public void add(ParsedRow entry) {
    if (entry.other().isEmpty() && NonDataRows.isTotal(entry.id())) {
      totals.add(entry);
    } else {
      addNode(entry);
    }
  }

  private void addNode(ParsedRow entry) {
    ParsedNode earlier = nodes.find(entry.id());
    if (earlier != null) {
      report.problem(
          "duplicate",
          entry.place(),
          () ->
              "the id "
                  + earlier
                  + " is already used at "
                  + earlier.place
                  + ". Rename or delete one; several loads on a node go in a --nodes table.");
      return;
    }
    ParsedNode parent = nodes.find(entry.other());
    ParsedNode node = nodes.add(entry.id(), entry.place());
    node.absorb(entry, report);
    node.parent = parent;
    boolean couldBeRoot =
        parent == null && (Cells.isNull(entry.other()) || entry.id().equals(root.id()));
    node.cost =
        couldBeRoot && entry.cost() == null ? 0 : rounding.cost(entry, RowName.node(entry.id()));
    if (parent == null) {
      waiting.add(new Waiting(node, entry.other()));
    }
  }

  @Override
  public void connect() {
    settleTotals();
    addNamedRoot();
    List<ParsedNode> roots = new ArrayList<>();
    IdSuggester near = new IdSuggester(nodes.all());
    for (Waiting row : waiting) {
      ParsedNode parent = nodes.findAlike(row.parent());
      if (parent != null && !parent.equals(row.node())) {
        row.node().parent = parent;
      } else if (Cells.hasNoValue(row.parent()) || row.node().id.equals(root.id())) {
        roots.add(row.node());
      } else {
        report.problem("parent", row.node().place, () -> orphan(row, near));
      }
    }
    cutCycles();
    chooseRoot(roots, near);
  }

  private void settleTotals() {
    if (totals.isEmpty()) {
      return;
    }
    Set<String> needed = waiting.stream().map(Waiting::parent).collect(Collectors.toSet());
    for (ParsedRow total : totals) {
      if (nodes.all().isEmpty() || needed.contains(total.id())) {
        addNode(total);
      } else {
        NonDataRows.skip(report, total.place(), "a row of totals");
      }
    }
  }

  /** A table of parents and children often has no row for the root itself. */
  private void addNamedRoot() {
    String id = root.id();
    if (id == null || nodes.findAlike(id) != null) {
      return;
    }
    for (Waiting row : waiting) {
      if (row.parent().equals(id)) {
        RowParser.checkLength(row.node().place, "id", id, Limits.ID_BYTES, report);
        waiting.add(new Waiting(nodes.add(id, row.node().place), ""));
        return;
      }
    }
  }

  private static String orphan(Waiting row, IdSuggester near) {
    if (row.parent().equals(row.node().id)) {
      return row.node() + " is its own parent. If it is the root, name it with --root.";
    }
    return "the parent "
        + Text.quote(row.parent())
        + " of "
        + row.node()
        + " has no row. "
        + near.suggest(row.parent(), "Add one or, if either is the root, name it with --root.");
  }

  private void cutCycles() {
    // For each node, the walk that first came by, counted from 1.
    int[] walks = new int[nodes.all().size()];
    for (ParsedNode start : nodes.all()) {
      ParsedNode at = start;
      while (at != null && walks[at.index] == 0) {
        walks[at.index] = start.index + 1;
        at = at.parent;
      }
      if (at != null && walks[at.index] == start.index + 1) {
        ParsedNode first = at;
        List<String> ids = new ArrayList<>(List.of(first.id));
        for (ParsedNode next = first.parent;
            next != null && !next.equals(first);
            next = next.parent) {
          ids.add(next.id);
        }
        report.problem(
            "loop",
            first.place,
            () ->
                "the parents of "
                    + Diagnostics.some(ids)
                    + " go round in a loop and never reach the root. Give one of them another parent.");
        first.parent = null;
      }
    }
  }

  private void chooseRoot(List<ParsedNode> roots, IdSuggester near) {
    ParsedNode chosen =
        root.id() == null ? roots.isEmpty() ? null : roots.get(0) : root.find(nodes, near);
    if (chosen == null) {
      return;
    }
    if (chosen.parent != null) {
      report.problem(
          chosen.place,
          "--root names "
              + chosen
              + ", whose parent is "
              + chosen.parent
              + ". Leave out --root, or read the table as an edge list with --from-column and --to-column.");
      return;
    }
    root.settle(chosen);
    for (ParsedNode other : roots) {
      if (!other.equals(chosen)) {
        report.problem(
            "root",
            other.place,
            () ->
                other
                    + " has no parent, and neither has "
                    + chosen
                    + " ("
                    + chosen.place
                    + "). A network has one root: give one of them a parent, or split the file.");
      }
    }
  }
}
