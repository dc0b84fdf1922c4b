package dev.coppice.files.network;

import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.compact.ObjectArray;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.NodeList;
import dev.coppice.solver.IntList;
import org.jspecify.annotations.Nullable;

/**
 * Turns nodes, links and routes into a list of nodes, and judges the pins and totals as the engine
 * will, while the lines are still known. The order is that of first mention, with each parent moved
 * ahead of its first child. It changes nothing that it is given.
 */
final class TreeBuilder {
  private final ParsedNodes parsedNodes;
  private final Links links;
  private final ChosenRoutes routes;
  private final Rounding rounding;
  private final Diagnostics report;

  /** For each node, the nearest forbidden one at or above it. */
  private final ObjectArray<HungNode> barriers = new ObjectArray<>();

  /** For each node, its number in the list plus one, or 0 until it is there. */
  private final int[] numbers;

  private final NodeList nodes;
  private long totalProfit;
  private long totalCost;
  private int summed;
  private int withoutProfit;

  TreeBuilder(
      ParsedNodes parsedNodes,
      Links links,
      ChosenRoutes routes,
      Rounding soFar,
      Diagnostics report) {
    this.parsedNodes = parsedNodes;
    this.links = links;
    this.routes = routes;
    this.rounding = soFar.continuedIn(report);
    this.report = report;
    this.numbers = new int[routes.size()];
    this.nodes = new NodeList(numbers.length, parsedNodes.idChars());
  }

  NodeList nodes(@Nullable ParsedNode root) {
    if (root != null && root.pin() == Pin.FORBIDDEN) {
      root.refuseAsForbiddenRoot(report);
    }

    IntList ancestors = new IntList();
    for (int start = 0; start < numbers.length; start++) {
      for (int at = start; at >= 0 && numbers[at] == 0 && !isDropped(at); at = routes.parent(at)) {
        ancestors.add(at);
      }
      while (!ancestors.isEmpty()) {
        append(ancestors.pop());
      }
    }
    if (parsedNodes.haveJoinedProfits()) {
      noteSums();
    }
    rounding.noteChanges();
    return nodes;
  }

  /** For each node of the list, its number in the routes. */
  int[] origins() {
    int[] origins = new int[nodes.size()];
    for (int v = 0; v < numbers.length; v++) {
      if (numbers[v] > 0) {
        origins[numbers[v] - 1] = v;
      }
    }
    return origins;
  }

  private boolean isDropped(int v) {
    return routes.linkNode(v) == null && parsedNodes.all().get(v).isDropped();
  }

  private void append(int v) {
    ChosenRoutes.LinkNode linkNode = routes.linkNode(v);
    ParsedNode site = parsedNodes.all().get(linkNode == null ? v : linkNode.far());
    HungNode node =
        linkNode == null
            ? new HungNode(site, links, routes.link(v), report)
            : new HungNode(linkNode.id(), links, linkNode.link());
    int parent = routes.parent(v);
    checkPin(v, node, parent < 0 ? null : barriers.get(parent));
    summed += node.isSummed ? 1 : 0;
    withoutProfit += node.profit.signum() == 0 ? 1 : 0;

    long profit = rounding.round(node.profit, Role.PROFIT, RowName.node(node.id), node.profitPlace);
    totalProfit = add(totalProfit, Math.abs(profit), Role.PROFIT, node, node.profitPlace);
    long cost = rounding.totalCost(node);
    totalCost = add(totalCost, Math.max(0, cost), Role.COST, node, node.place);

    int number =
        nodes.append(node.id, parent < 0 ? -1 : numbers[parent] - 1, profit, cost, node.pin);
    nodes.describe(number, linkNode == null ? site.label() : null, site.x(), site.y());
    numbers[v] = number + 1;
  }

  private void checkPin(int v, HungNode node, @Nullable HungNode barrier) {
    barriers.set(v, node.pin == Pin.FORBIDDEN ? node : barrier);
    if (barrier != null && node.pin == Pin.REQUIRED) {
      report.problem(
          "pin",
          node.pinPlace,
          () ->
              node
                  + " is REQUIRED but lies beyond "
                  + barrier
                  + ", which is FORBIDDEN ("
                  + barrier.pinPlace
                  + "). Remove one of the pins.");
    }
  }

  /** A total of -1 has passed the limit and been reported. */
  private long add(long total, long amount, Role role, HungNode node, Place place) {
    if (total < 0) {
      return total;
    }
    if (amount <= Limits.TOTAL - total) {
      return total + amount;
    }
    report.problem(
        place,
        "with "
            + node
            + " the total "
            + (role == Role.PROFIT ? "absolute profit" : "cost")
            + " passes the limit of 9e12. Use a larger unit, as with --"
            + role.word()
            + "-scale 0.001.");
    return -1;
  }

  private void noteSums() {
    if (summed > 0) {
      report.note("Summed several profits on " + Diagnostics.count(summed, "node") + ".");
    }
    if (withoutProfit > 0) {
      report.note(
          "No profit is given for " + Diagnostics.count(withoutProfit, "node") + "; taken as 0.");
    }
  }
}
