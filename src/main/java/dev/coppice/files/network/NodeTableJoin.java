package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Text;
import java.util.BitSet;

/** Adds the rows of node tables to the nodes that they name. */
final class NodeTableJoin {
  private final ParsedNodes nodes;
  private final Diagnostics report;
  private final IdSuggester near;
  private final BitSet summed = new BitSet();

  NodeTableJoin(ParsedNodes nodes, Diagnostics report) {
    this.nodes = nodes;
    this.report = report;
    this.near = new IdSuggester(nodes.all());
  }

  void add(ParsedRow entry) {
    ParsedNode node = nodes.findAlike(entry.id());
    boolean hasProfit = entry.profit().signum() != 0;
    if (node != null) {
      if (hasProfit && node.profit.signum() != 0) {
        summed.set(node.index);
      }
      node.absorb(entry, report);
    } else if (NonDataRows.isTotal(entry.id())) {
      NonDataRows.skip(report, entry.place(), "a row of totals");
    } else if (hasProfit || entry.pin() != Pin.NONE) {
      report.problem(
          "load",
          entry.place(),
          () ->
              "no link reaches "
                  + Text.quote(entry.id())
                  + ", so its "
                  + (hasProfit ? "profit" : "pin")
                  + " would be lost. "
                  + near.suggest(
                      entry.id(), "Add its link, delete the row, or check --node-column."));
    } else {
      NonDataRows.skip(
          report, entry.place(), Text.quote(entry.id()) + ", which has no link or profit");
    }
  }

  void noteSums() {
    if (!summed.isEmpty()) {
      report.note(
          "Summed several profits on " + Diagnostics.count(summed.cardinality(), "node") + ".");
    }
    long bare = nodes.all().stream().filter(node -> node.profit.signum() == 0).count();
    if (bare > 0) {
      report.note(
          "No profit is given for " + Diagnostics.count((int) bare, "node") + "; taken as 0.");
    }
  }
}
