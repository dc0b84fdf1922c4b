package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A node while the files are read. */
final class ParsedNode {
  String id;

  /** Its position in the order of first mention, for arrays that hold more about it. */
  final int index;

  /** The row that gives it its parent and cost, or else first names it. */
  Place place;

  @Nullable ParsedNode parent;

  /** Exact, because several loads are summed before the one rounding. */
  BigDecimal profit = BigDecimal.ZERO;

  /** The row that gave most of the profit, to point at if it is too large. */
  Place profitPlace;

  /** Whether several rows gave it a profit. */
  boolean isSummed;

  /** Of the link from its parent. */
  long cost;

  /** What rounding took off that cost, kept only if a cost of connecting may be added. */
  @Nullable BigDecimal costRemainder;

  /** The exact cost of connecting it, from node tables. */
  @Nullable BigDecimal ownCost;

  /** The edge list's link from its parent, or -1. */
  int link = -1;

  boolean isDropped;
  Pin pin = Pin.NONE;
  Place pinPlace;
  @Nullable String label;
  @Nullable Double x;
  @Nullable Double y;

  ParsedNode(String id, int index, Place place) {
    this.id = id;
    this.index = index;
    this.place = place;
    this.profitPlace = place;
    this.pinPlace = place;
  }

  /** Takes in a row's profit and pin, and its label and position if there are none yet. */
  void absorb(ParsedRow entry, Diagnostics report) {
    absorb(entry.profit(), entry.pin(), entry.place(), report);
    if (label == null) {
      label = entry.label();
    }
    if (x == null && y == null) {
      x = entry.x();
      y = entry.y();
    }
  }

  void absorb(BigDecimal moreProfit, Pin newPin, Place from, Diagnostics report) {
    if (moreProfit.abs().compareTo(profit.abs()) > 0) {
      profitPlace = from;
    }
    isSummed |= profit.signum() != 0 && moreProfit.signum() != 0;
    profit = profit.signum() == 0 ? moreProfit : profit.add(moreProfit);
    if (pin == Pin.NONE) {
      pin = newPin;
      pinPlace = from;
    } else if (newPin != Pin.NONE && newPin != pin) {
      report.problem(
          "pin",
          from,
          () ->
              this + " is " + newPin + " here but " + pin + " at " + pinPlace + ". Keep one pin.");
    }
  }

  /** The id, quoted for a message. */
  @Override
  public String toString() {
    return Text.quote(id);
  }
}
