package dev.coppice.files.network;

import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Leaves out what the root cannot reach, and accounts for it. */
final class Islands {
  static final String ADVICE = ", or give --drop-islands to leave out what the root cannot reach.";

  private static final int IDS_SHOWN = 5;

  private final Diagnostics report;
  private final Set<String> ids = new LinkedHashSet<>();
  private final Set<Place> rows = new LinkedHashSet<>();
  private BigDecimal profit = BigDecimal.ZERO;

  Islands(Diagnostics report) {
    this.report = report;
  }

  /** Counts a node, once however many rows name it. */
  void drop(String id, BigDecimal itsProfit, Pin pin, Place place) {
    ids.add(id);
    drop(RowName.node(id), itsProfit, pin, place);
  }

  /** Counts a profit that is lost. What is required cannot be left out. */
  void drop(RowName name, BigDecimal itsProfit, Pin pin, Place place) {
    profit = profit.add(itsProfit);
    rows.add(place);
    if (pin == Pin.REQUIRED) {
      report.problem(
          "pin",
          place,
          () -> name + " is REQUIRED, but the root cannot reach it. Link it, or remove the pin.");
    }
  }

  /** Counts the nodes of tables that are marked as dropped, and says what went in all. */
  void finish(List<ParsedNode> nodes) {
    nodes.stream()
        .filter(node -> node.isDropped())
        .forEach(
            node -> {
              drop(node.id(), node.profit(), node.pin(), node.pinPlace());
              rows.add(node.profitPlace());
            });
    if (!ids.isEmpty()) {
      report.note(
          "Dropped "
              + Diagnostics.count(ids.size(), "node")
              + " that the root cannot reach, with a profit of "
              + profit().toPlainString()
              + ": "
              + Diagnostics.some(ids.stream().limit(IDS_SHOWN).toList())
              + (ids.size() > IDS_SHOWN ? " and others." : "."));
    }
  }

  /** The rows of what was left out. */
  List<Place> rows() {
    return List.copyOf(rows);
  }

  int nodes() {
    return ids.size();
  }

  BigDecimal profit() {
    return profit.setScale(6, RoundingMode.HALF_EVEN).stripTrailingZeros();
  }
}
