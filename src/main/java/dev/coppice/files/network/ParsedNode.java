package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A node while the files are read. */
final class ParsedNode {
  final String id;

  /** Its position in the order of first mention, for arrays that hold more about it. */
  final int index;

  /** The row that gives it its parent and cost, or else first names it. */
  Place place;

  @Nullable ParsedNode parent;

  /** Exact, because several loads are summed before the one rounding. */
  BigDecimal profit = BigDecimal.ZERO;

  /** The row that gave most of the profit, to point at if it is too large. */
  Place profitPlace;

  long cost;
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
    if (entry.profit().abs().compareTo(profit.abs()) > 0) {
      profitPlace = entry.place();
    }
    profit = profit.signum() == 0 ? entry.profit() : profit.add(entry.profit());
    if (pin == Pin.NONE) {
      pin = entry.pin();
      pinPlace = entry.place();
    } else if (entry.pin() != Pin.NONE && entry.pin() != pin) {
      report.problem(
          "pin",
          entry.place(),
          () ->
              this
                  + " is "
                  + entry.pin()
                  + " here but "
                  + pin
                  + " at "
                  + pinPlace
                  + ". Keep one pin.");
    }
    if (label == null) {
      label = entry.label();
    }
    if (x == null && y == null) {
      x = entry.x();
      y = entry.y();
    }
  }

  /** The id, quoted for a message. */
  @Override
  public String toString() {
    return Text.quote(id);
  }
}
