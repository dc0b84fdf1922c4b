package dev.coppice.files.ambiguity;

import dev.coppice.files.columns.Header;
import dev.coppice.files.columns.MappedTable;
import dev.coppice.files.columns.Role;
import dev.coppice.files.table.Cells;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Row;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A node table's {@code id} or {@code name} may be the customer's own, while another column holds
 * the node: an unnamed index, or one such as {@code nearest_node}. It is a rival if its cells are
 * nodes of the network too.
 */
final class NodeColumnQuestion implements Question {
  static final String INDEX = "|unnamed0|index|idx|column1|field1";

  private static final String OWN_KEY = INDEX + "|id|name|key|nr|no|number";
  private static final String NODE =
      "(?!parent|upstream|from).*(node|bus|busbar|junction|vertex|knoten|noeud|nœud|pole|manhole|cabinet|connectionpoint)(id|no|nr|num|number|name|ref|key|idx|index)?"
          + "|(nearest|closest|near)(id|fid)?|(connect(ed|s)?|attach(ed)?|snap(ped)?)(to|at)";

  private final MappedTable table;
  private final int rival;
  private final boolean namesNodes;
  private final Predicate<String> isNode;
  private final Set<String> twoValues = new HashSet<>();
  private int rows;
  private int chosenFits;
  private int rivalFits;
  private boolean differs;

  private NodeColumnQuestion(MappedTable table, ColumnTitle rival, Predicate<String> isNode) {
    this.table = table;
    this.rival = rival.column;
    this.namesNodes = rival.reads(NODE);
    this.isNode = isNode;
  }

  static List<Question> of(MappedTable table, List<ColumnTitle> titles, Predicate<String> isNode) {
    if (!table.isInferred(Role.NODE)
        || !table.header().name(table.column(Role.NODE)).matches("id|name")) {
      return List.of();
    }
    List<Integer> unused = table.unusedColumns();
    return titles.stream()
        .filter(
            title ->
                unused.contains(title.column)
                    || (title.column == table.column(Role.LABEL) && table.isInferred(Role.LABEL)))
        .filter(title -> title.reads(NODE) || title.reads(OWN_KEY))
        .sorted(Comparator.comparing(title -> !title.reads(NODE)))
        .<Question>map(title -> new NodeColumnQuestion(table, title, isNode))
        .toList();
  }

  @Override
  public void see(Row row) {
    String chosen = Cells.unescape(row.cell(table.column(Role.NODE)));
    String other = Cells.unescape(row.cell(rival));
    rows++;
    chosenFits += isNode.test(chosen) ? 1 : 0;
    rivalFits += isNode.test(other) ? 1 : 0;
    differs |= !other.isEmpty() && !ids(chosen).equals(ids(other));
    if (twoValues.size() < 2) {
      twoValues.add(other);
    }
  }

  private static String ids(String cell) {
    return cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
  }

  @Override
  public void finish(Diagnostics report) {
    if (!differs || rivalFits == 0 || (namesNodes ? 2 * rivalFits : rivalFits) < chosenFits) {
      return;
    }
    Header header = table.header();
    int chosen = table.column(Role.NODE);
    String message =
        header.quote(rival)
            + " and "
            + header.quote(chosen)
            + " could each be the node that the links refer to. Give "
            + Role.NODE.with(header.address(rival))
            + " or "
            + Role.NODE.with(header.address(chosen))
            + ".";
    if (twoValues.size() > 1 || chosenFits < rows) {
      report.question(header.place(), message);
    } else {
      report.note(header.place() + ": took " + header.quote(chosen) + ", but " + message);
    }
  }
}
