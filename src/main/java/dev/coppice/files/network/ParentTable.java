package dev.coppice.files.network;

import dev.coppice.files.columns.NonDataRows;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.columns.RowParser;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.model.IdList;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Text;
import dev.coppice.solver.IntList;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that each name a node and its parent, in any order. */
final class ParentTable implements Topology {
  private final ParsedNodes nodes;
  private final RootSettings root;
  private final boolean dropIslands;
  private final Rounding rounding;
  private final Diagnostics report;

  /** Rows whose parent, if they have one, had not been read yet. */
  private final IntList waitingNodes = new IntList();

  private final IdList waitingParents = new IdList();

  /** Parentless rows with names such as 'Total'. They are sums unless the tree needs them. */
  private final List<ParsedRow> totals = new ArrayList<>();

  private record Waiting(ParsedNode node, String parent) {}

  ParentTable(
      ParsedNodes nodes,
      RootSettings root,
      boolean dropIslands,
      Rounding rounding,
      Diagnostics report) {
    this.dropIslands = dropIslands;
    this.nodes = nodes;
    this.root = root;
    this.rounding = rounding;
    this.report = report;
  }

  @Override
  public void add(ParsedRow entry, @Nullable BigDecimal metres) {
    if (entry.other().isEmpty() && NonDataRows.isTotal(entry.id())) {
      totals.add(entry);
    } else {
      addNode(entry, metres);
    }
  }

  private void addNode(ParsedRow entry, @Nullable BigDecimal metres) {
    ParsedNode earlier = nodes.find(entry.id());
    if (earlier != null) {
      report.problem(
          "duplicate",
          entry.place(),
          () ->
              "the id "
                  + earlier
                  + " is already used at "
                  + earlier.place()
                  + ". Rename or delete one; several loads on a node go in a --nodes table.");
      return;
    }
    ParsedNode alike = nodes.matchesLoosely() ? nodes.findAlike(entry.id()) : null;
    if (alike != null) {
      LooseIds.refuse(report, entry.id(), entry.place(), alike.id(), alike.place());
    }
    ParsedNode parent = nodes.find(entry.other());
    ParsedNode node = nodes.add(entry.id(), entry.place());
    node.absorb(entry, report);
    node.setParent(parent);
    node.setLength(metres);
    boolean couldBeRoot = parent == null && (Cells.isNull(entry.other()) || root.names(entry.id()));
    long cost =
        couldBeRoot && entry.cost() == null ? 0 : rounding.cost(entry, RowName.node(entry.id()));
    node.setCost(cost, rounding.remainder(entry.cost(), cost));
    if (parent == null) {
      addWaiting(node, entry.other());
    }
  }

  private void addWaiting(ParsedNode node, String parent) {
    waitingNodes.add(node.index);
    waitingParents.add(parent);
  }

  private Waiting waiting(int index) {
    return new Waiting(nodes.all().get(waitingNodes.get(index)), waitingParents.get(index));
  }

  @Override
  public void connect() {
    settleTotals();
    root.ids().forEach(this::addNamedRoot);
    List<ParsedNode> roots = new ArrayList<>();
    IdSuggester near = new IdSuggester(nodes.all());
    for (int i = 0; i < waitingNodes.size(); i++) {
      Waiting row = waiting(i);
      ParsedNode parent = nodes.findAlike(row.parent());
      if (parent != null && !parent.equals(row.node())) {
        row.node().setParent(parent);
      } else if (Cells.hasNoValue(row.parent()) || root.names(row.node().id())) {
        roots.add(row.node());
      } else if (dropIslands && parent == null && near.findLoosely(row.parent()) == null) {
        row.node().drop();
      } else {
        report.problem("parent", row.node().place(), () -> orphan(row, near));
      }
    }
    cutCycles();
    chooseRoot(roots, near);
    if (dropIslands) {
      dropDescendants();
    }
  }

  private void dropDescendants() {
    BitSet settled = new BitSet();
    Deque<ParsedNode> path = new ArrayDeque<>();
    for (ParsedNode start : nodes.all()) {
      for (ParsedNode at = start; at != null && !settled.get(at.index); at = at.parent()) {
        settled.set(at.index);
        path.push(at);
      }
      while (!path.isEmpty()) {
        ParsedNode node = path.pop();
        ParsedNode parent = node.parent();
        if (parent != null && parent.isDropped()) {
          node.drop();
        }
      }
    }
  }

  private void settleTotals() {

    for (ParsedRow total : totals) {
      if (nodes.all().isEmpty() || waitingParents.indexOf(total.id()) >= 0) {
        addNode(total, null);
      } else {
        NonDataRows.skip(report, total.place(), "a row of totals");
      }
    }
  }

  /** A table of parents and children often has no row for the root itself. */
  private void addNamedRoot(String id) {
    if (nodes.findAlike(id) != null) {
      return;
    }
    for (int i = 0; i < waitingNodes.size(); i++) {
      Waiting row = waiting(i);
      if (row.parent().equals(id)
          || (nodes.matchesLoosely() && LooseIds.key(row.parent()).equals(LooseIds.key(id)))) {
        RowParser.checkLength(row.node().place(), "id", id, Limits.ID_BYTES, report);
        addWaiting(nodes.add(id, row.node().place()), "");
        return;
      }
    }
  }

  private static String orphan(Waiting row, IdSuggester near) {
    if (row.parent().equals(row.node().id())) {
      return row.node() + " is its own parent. If it is the root, name it with --root.";
    }
    return "the parent "
        + Text.quote(row.parent())
        + " of "
        + row.node()
        + " has no row. "
        + near.suggest(
            row.parent(),
            "Add one or, if either is the root, name it with --root" + Islands.ADVICE);
  }

  private void cutCycles() {
    // For each node, the walk that first came by, counted from 1.
    int[] walks = new int[nodes.all().size()];
    // A loop has a row that came before its parent's.
    for (int i = 0; i < waitingNodes.size(); i++) {
      int start = waitingNodes.get(i);
      int at = start;
      while (at >= 0 && walks[at] == 0) {
        walks[at] = start + 1;
        at = nodes.parentOf(at);
      }
      if (at >= 0 && walks[at] == start + 1) {
        ParsedNode first = nodes.all().get(at);
        List<String> ids = new ArrayList<>(List.of(first.id()));
        for (ParsedNode next = first.parent();
            next != null && !next.equals(first);
            next = next.parent()) {
          ids.add(next.id());
        }
        report.problem(
            "loop",
            first.place(),
            () ->
                "the parents of "
                    + Diagnostics.some(ids)
                    + " go round in a loop and never reach the root. Give one of them another parent.");
        first.setParent(null);
      }
    }
  }

  private void chooseRoot(List<ParsedNode> parentless, IdSuggester near) {
    boolean named = !root.ids().isEmpty();
    List<ParsedNode> chosen = named ? root.find(near) : parentless.stream().limit(1).toList();
    if (chosen.isEmpty()) {
      if (!nodes.all().isEmpty() && !report.hasProblems()) {
        report.problem(
            nodes.all().get(0).place(),
            "no row is the root, as each has a parent. Name it with --root.");
      }
      return;
    }
    for (ParsedNode node : chosen) {
      if (node.parent() != null) {
        report.problem(
            node.place(),
            "--root names "
                + node
                + ", whose parent is "
                + node.parent()
                + ". Leave out --root, or read the table as an edge list with --from-column and --to-column.");
        return;
      }
    }
    root.settle(chosen);
    ParsedNode first = chosen.get(0);
    for (ParsedNode other : parentless) {
      if (chosen.contains(other)) {
        continue;
      }
      if (dropIslands && named) {
        other.drop();
      } else {
        report.problem(
            "root",
            other.place(),
            () ->
                other
                    + " has no parent, and neither has "
                    + first
                    + " ("
                    + first.place()
                    + "). Give one of them a parent, or name each root with --root; --drop-islands then leaves out the others.");
      }
    }
  }
}
