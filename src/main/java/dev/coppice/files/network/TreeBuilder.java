package dev.coppice.files.network;

import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns connected parsed nodes into API nodes, and judges the pins and totals as the engine will,
 * while the lines are still known. The order is that of first mention, with each parent moved ahead
 * of its first child.
 */
final class TreeBuilder {
  private final List<ParsedNode> parsedNodes;
  private final Rounding rounding;
  private final Diagnostics report;

  /** For each node, the nearest forbidden one at or above it. */
  private final @Nullable ParsedNode[] barriers;

  private long totalProfit;
  private long totalCost;

  TreeBuilder(List<ParsedNode> parsedNodes, Rounding rounding, Diagnostics report) {
    this.parsedNodes = parsedNodes;
    this.rounding = rounding;
    this.report = report;
    this.barriers = new ParsedNode[parsedNodes.size()];
  }

  List<Node> nodes(@Nullable ParsedNode root) {
    if (root != null && root.pin == Pin.FORBIDDEN) {
      report.problem(
          root.pinPlace,
          "the root " + root + " is FORBIDDEN, which leaves no plan. Remove the pin.");
    }
    List<Node> nodes = new ArrayList<>(parsedNodes.size());
    BitSet taken = new BitSet(parsedNodes.size());
    Deque<ParsedNode> ancestors = new ArrayDeque<>();
    for (ParsedNode parsed : parsedNodes) {
      for (ParsedNode at = parsed;
          at != null && !at.isDropped && !taken.get(at.index);
          at = at.parent) {
        taken.set(at.index);
        ancestors.push(at);
      }
      while (!ancestors.isEmpty()) {
        nodes.add(node(ancestors.pop()));
      }
    }
    return nodes;
  }

  private Node node(ParsedNode parsed) {
    checkPin(parsed);
    long profit =
        rounding.round(parsed.profit, Role.PROFIT, RowName.node(parsed.id), parsed.profitPlace);
    totalProfit = add(totalProfit, Math.abs(profit), Role.PROFIT, parsed, parsed.profitPlace);
    long cost = rounding.totalCost(parsed);
    totalCost = add(totalCost, Math.max(0, cost), Role.COST, parsed, parsed.place);
    String parentId = parsed.parent == null ? null : parsed.parent.id;
    return new Node(
        parsed.id, parentId, profit, cost, parsed.pin, parsed.label, parsed.x, parsed.y);
  }

  private void checkPin(ParsedNode parsed) {
    ParsedNode barrier = parsed.parent == null ? null : barriers[parsed.parent.index];
    barriers[parsed.index] = parsed.pin == Pin.FORBIDDEN ? parsed : barrier;
    if (barrier != null && parsed.pin == Pin.REQUIRED) {
      report.problem(
          "pin",
          parsed.pinPlace,
          () ->
              parsed
                  + " is REQUIRED but lies beyond "
                  + barrier
                  + ", which is FORBIDDEN ("
                  + barrier.pinPlace
                  + "). Remove one of the pins.");
    }
  }

  /** A total of -1 has passed the limit and been reported. */
  private long add(long total, long amount, Role role, ParsedNode parsed, Place place) {
    if (total < 0) {
      return total;
    }
    if (amount <= Limits.TOTAL - total) {
      return total + amount;
    }
    report.problem(
        place,
        "with "
            + parsed
            + " the total "
            + (role == Role.PROFIT ? "absolute profit" : "cost")
            + " passes the limit of 9e12. Use a larger unit, as with --"
            + role.word()
            + "-scale 0.001.");
    return -1;
  }
}
