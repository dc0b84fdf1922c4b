package dev.coppice.files.network;

import dev.coppice.files.columns.NonDataRows;
import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Adds the rows of one node table to the nodes that they name. */
final class NodeTableJoin {
  private final ParsedNodes nodes;
  private final IdSuggester near;
  private final @Nullable Islands islands;
  private final Diagnostics report;
  private int joined;
  private int dropped;

  /** With {@code islands}, rows whose node has no link are left out, and not refused. */
  NodeTableJoin(
      ParsedNodes nodes, IdSuggester near, @Nullable Islands islands, Diagnostics report) {
    this.nodes = nodes;
    this.near = near;
    this.islands = islands;
    this.report = report;
  }

  void add(ParsedRow row) {
    ParsedNode node = nodes.findAlike(row.id());
    if (node != null) {
      joined++;
      absorb(node, row, report);
    } else if (NonDataRows.isTotal(row.id())) {
      NonDataRows.skip(report, row.place(), "a row of totals");
    } else {
      unmatched(row);
    }
  }

  static void absorb(ParsedNode node, ParsedRow row, Diagnostics report) {
    node.absorb(row, report);
    BigDecimal cost = row.cost();
    if (cost != null && cost.signum() < 0) {
      report.problem(
          "cost",
          row.place(),
          () ->
              "connecting "
                  + node
                  + " has the negative cost "
                  + cost
                  + ". Make it 0 or more; a gain belongs under profit.");
    } else if (cost != null && cost.signum() > 0) {
      node.addOwnCost(cost);
    }
  }

  private void unmatched(ParsedRow row) {
    boolean misspelt = near.findLoosely(row.id()) != null;
    String lost =
        row.profit().signum() != 0
            ? "profit"
            : row.pin() != Pin.NONE
                ? "pin"
                : row.cost() != null && row.cost().signum() != 0 ? "cost" : null;
    if (lost == null) {
      NonDataRows.skip(
          report,
          row.place(),
          Text.quote(row.id())
              + ", which has no link or profit"
              + (misspelt ? " unless --loose-ids is given" : ""));
    } else if (islands != null && !misspelt) {
      dropped++;
      islands.drop(row.id(), row.profit(), row.pin(), row.place());
    } else {
      report.problem(
          "load",
          row.place(),
          () ->
              "no link reaches "
                  + Text.quote(row.id())
                  + ", so its "
                  + lost
                  + " would be lost. "
                  + near.suggest(
                      row.id(),
                      "Add its link, delete the row, check --node-column" + Islands.ADVICE));
    }
  }

  /** A table that fits no node at all was joined on the wrong column; its rows are no islands. */
  void finish(Place header) {
    if (joined == 0 && dropped > 0) {
      report.problem(header, "none of its rows names a node of the network. Check --node-column.");
    }
  }
}
