package dev.coppice.files;

import dev.coppice.network.Limits;
import dev.coppice.network.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Rows that each name a node and its parent, in any order. */
final class ParentTable implements Structure {
  private final Drafts drafts;
  private final Root root;
  private final Rounding rounding;
  private final Report report;

  /** Rows whose parent, if they have one, had not been read yet. */
  private final List<Waiting> waiting = new ArrayList<>();

  /** Parentless rows with names such as 'Total'. They are sums unless the tree needs them. */
  private final List<Entry> totals = new ArrayList<>();

  private record Waiting(Draft draft, String parent) {}

  ParentTable(Drafts drafts, Root root, Rounding rounding, Report report) {
    this.drafts = drafts;
    this.root = root;
    this.rounding = rounding;
    this.report = report;
  }

  @Override
  public void add(Entry entry) {
    if (entry.other().isEmpty() && Asides.isTotal(entry.id())) {
      totals.add(entry);
    } else {
      addNode(entry);
    }
  }

  private void addNode(Entry entry) {
    Draft earlier = drafts.find(entry.id());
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
    Draft parent = drafts.find(entry.other());
    Draft draft = drafts.add(entry.id(), entry.place());
    draft.absorb(entry, report);
    draft.parent = parent;
    boolean couldBeRoot =
        parent == null && (Cells.isNull(entry.other()) || entry.id().equals(root.id()));
    draft.cost =
        couldBeRoot && entry.cost() == null ? 0 : rounding.cost(entry, Subject.node(entry.id()));
    if (parent == null) {
      waiting.add(new Waiting(draft, entry.other()));
    }
  }

  @Override
  public void connect() {
    settleTotals();
    addNamedRoot();
    List<Draft> roots = new ArrayList<>();
    NearMatch near = new NearMatch(drafts.all());
    for (Waiting row : waiting) {
      Draft parent = drafts.findAlike(row.parent());
      if (parent != null && !parent.equals(row.draft())) {
        row.draft().parent = parent;
      } else if (Cells.hasNoValue(row.parent()) || row.draft().id.equals(root.id())) {
        roots.add(row.draft());
      } else {
        report.problem("parent", row.draft().place, () -> orphan(row, near));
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
    for (Entry total : totals) {
      if (drafts.all().isEmpty() || needed.contains(total.id())) {
        addNode(total);
      } else {
        Asides.skip(report, total.place(), "a row of totals");
      }
    }
  }

  /** A table of parents and children often has no row for the root itself. */
  private void addNamedRoot() {
    String id = root.id();
    if (id == null || drafts.findAlike(id) != null) {
      return;
    }
    for (Waiting row : waiting) {
      if (row.parent().equals(id)) {
        Entries.checkLength(row.draft().place, "id", id, Limits.ID_BYTES, report);
        waiting.add(new Waiting(drafts.add(id, row.draft().place), ""));
        return;
      }
    }
  }

  private static String orphan(Waiting row, NearMatch near) {
    if (row.parent().equals(row.draft().id)) {
      return row.draft() + " is its own parent. If it is the root, name it with --root.";
    }
    return "the parent "
        + Text.quote(row.parent())
        + " of "
        + row.draft()
        + " has no row. "
        + near.suggest(row.parent(), "Add one or, if either is the root, name it with --root.");
  }

  private void cutCycles() {
    // For each draft, the walk that first came by, counted from 1.
    int[] walks = new int[drafts.all().size()];
    for (Draft start : drafts.all()) {
      Draft at = start;
      while (at != null && walks[at.index] == 0) {
        walks[at.index] = start.index + 1;
        at = at.parent;
      }
      if (at != null && walks[at.index] == start.index + 1) {
        Draft first = at;
        List<String> ids = new ArrayList<>(List.of(first.id));
        for (Draft next = first.parent; next != null && !next.equals(first); next = next.parent) {
          ids.add(next.id);
        }
        report.problem(
            "loop",
            first.place,
            () ->
                "the parents of "
                    + Report.some(ids)
                    + " go round in a loop and never reach the root. Give one of them another parent.");
        first.parent = null;
      }
    }
  }

  private void chooseRoot(List<Draft> roots, NearMatch near) {
    Draft chosen =
        root.id() == null ? roots.isEmpty() ? null : roots.get(0) : root.find(drafts, near);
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
    for (Draft other : roots) {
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
