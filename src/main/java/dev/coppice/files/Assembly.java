package dev.coppice.files;

import dev.coppice.network.Limits;
import dev.coppice.network.Node;
import dev.coppice.network.Pin;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns connected drafts into nodes, and judges the pins and totals as the engine will, while the
 * lines are still known. The order is that of first mention, with each parent moved ahead of its
 * first child.
 */
final class Assembly {
  private final List<Draft> drafts;
  private final Rounding rounding;
  private final Report report;

  /** For each draft, the nearest forbidden one at or above it. */
  private final @Nullable Draft[] barriers;

  private long totalProfit;
  private long totalCost;

  Assembly(List<Draft> drafts, Rounding rounding, Report report) {
    this.drafts = drafts;
    this.rounding = rounding;
    this.report = report;
    this.barriers = new Draft[drafts.size()];
  }

  List<Node> nodes(@Nullable Draft root) {
    if (root != null && root.pin == Pin.FORBIDDEN) {
      report.problem(
          root.pinPlace,
          "the root " + root + " is FORBIDDEN, which leaves no plan. Remove the pin.");
    }
    List<Node> nodes = new ArrayList<>(drafts.size());
    BitSet taken = new BitSet(drafts.size());
    Deque<Draft> ancestors = new ArrayDeque<>();
    for (Draft draft : drafts) {
      for (Draft at = draft; at != null && !taken.get(at.index); at = at.parent) {
        taken.set(at.index);
        ancestors.push(at);
      }
      while (!ancestors.isEmpty()) {
        nodes.add(node(ancestors.pop()));
      }
    }
    return nodes;
  }

  private Node node(Draft draft) {
    checkPin(draft);
    long profit =
        rounding.round(draft.profit, Role.PROFIT, Subject.node(draft.id), draft.profitPlace);
    totalProfit = add(totalProfit, Math.abs(profit), Role.PROFIT, draft, draft.profitPlace);
    totalCost = add(totalCost, Math.max(0, draft.cost), Role.COST, draft, draft.place);
    String parentId = draft.parent == null ? null : draft.parent.id;
    return new Node(
        draft.id, parentId, profit, draft.cost, draft.pin, draft.label, draft.x, draft.y);
  }

  private void checkPin(Draft draft) {
    Draft barrier = draft.parent == null ? null : barriers[draft.parent.index];
    barriers[draft.index] = draft.pin == Pin.FORBIDDEN ? draft : barrier;
    if (barrier != null && draft.pin == Pin.REQUIRED) {
      report.problem(
          "pin",
          draft.pinPlace,
          () ->
              draft
                  + " is REQUIRED but lies beyond "
                  + barrier
                  + ", which is FORBIDDEN ("
                  + barrier.pinPlace
                  + "). Remove one of the pins.");
    }
  }

  /** A total of -1 has passed the limit and been reported. */
  private long add(long total, long amount, Role role, Draft draft, Place place) {
    if (total < 0) {
      return total;
    }
    if (amount <= Limits.TOTAL - total) {
      return total + amount;
    }
    report.problem(
        place,
        "with "
            + draft
            + " the total "
            + (role == Role.PROFIT ? "absolute profit" : "cost")
            + " passes the limit of 9e12. Use a larger unit, as with --"
            + role.word()
            + "-scale 0.001.");
    return -1;
  }
}
