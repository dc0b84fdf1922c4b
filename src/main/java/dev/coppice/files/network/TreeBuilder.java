package dev.coppice.files.network;

import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.compact.ObjectArray;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.solver.IntList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns connected parsed nodes into a list of nodes, and judges the pins and totals as the engine
 * will, while the lines are still known. The order is that of first mention, with each parent moved
 * ahead of its first child.
 */
final class TreeBuilder {
  private final ParsedNodes parsedNodes;
  private final Rounding rounding;
  private final Diagnostics report;

  /** For each node, the nearest forbidden one at or above it. */
  private final ObjectArray<ParsedNode> barriers = new ObjectArray<>();

  /** For each node, its number in the list plus one, or 0 until it is there. */
  private final int[] numbers;

  private final NodeList nodes;

  private long totalProfit;
  private long totalCost;

  TreeBuilder(ParsedNodes parsedNodes, Rounding rounding, Diagnostics report) {
    this.parsedNodes = parsedNodes;
    this.rounding = rounding;
    this.report = report;
    this.numbers = new int[parsedNodes.all().size()];
    this.nodes = new NodeList(numbers.length, parsedNodes.idChars());
  }

  List<Node> nodes(@Nullable ParsedNode root) {
    if (root != null && root.pin() == Pin.FORBIDDEN) {
      report.problem(
          root.pinPlace(),
          "the root " + root + " is FORBIDDEN, which leaves no plan. Remove the pin.");
    }
    List<ParsedNode> all = parsedNodes.all();
    IntList ancestors = new IntList();
    for (int start = 0; start < numbers.length; start++) {
      for (int at = start;
          at >= 0 && numbers[at] == 0 && !all.get(at).isDropped();
          at = parsedNodes.parentOf(at)) {
        ancestors.add(at);
      }
      while (!ancestors.isEmpty()) {
        append(all.get(ancestors.pop()));
      }
    }
    return nodes;
  }

  private void append(ParsedNode parsed) {
    int parent = parsedNodes.parentOf(parsed.index);
    checkPin(parsed, parent < 0 ? null : barriers.get(parent));
    String id = parsed.id();
    Place profitPlace = parsed.profitPlace();
    long profit = rounding.round(parsed.profit(), Role.PROFIT, RowName.node(id), profitPlace);
    totalProfit = add(totalProfit, Math.abs(profit), Role.PROFIT, parsed, profitPlace);
    long cost = rounding.totalCost(parsed);
    totalCost = add(totalCost, Math.max(0, cost), Role.COST, parsed, parsed.place());
    int number =
        nodes.append(id, parent < 0 ? -1 : numbers[parent] - 1, profit, cost, parsed.pin());
    nodes.describe(number, parsed.label(), parsed.x(), parsed.y());
    numbers[parsed.index] = number + 1;
  }

  private void checkPin(ParsedNode parsed, @Nullable ParsedNode barrier) {
    barriers.set(parsed.index, parsed.pin() == Pin.FORBIDDEN ? parsed : barrier);
    if (barrier != null && parsed.pin() == Pin.REQUIRED) {
      report.problem(
          "pin",
          parsed.pinPlace(),
          () ->
              parsed
                  + " is REQUIRED but lies beyond "
                  + barrier
                  + ", which is FORBIDDEN ("
                  + barrier.pinPlace()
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
