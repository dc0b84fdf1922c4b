package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A node together with the link by which it hangs, whose amounts and pin it takes as its own. */
final class HungNode {
  final String id;

  /** The row that gives it its cost. */
  final Place place;

  final BigDecimal profit;

  /** The row that gave most of the profit. */
  final Place profitPlace;

  /** Whether several rows gave it a profit. */
  final boolean isSummed;

  final Pin pin;
  final Place pinPlace;

  /** Of the link, in millionths, and what rounding took off that. */
  final long linkCost;

  final @Nullable BigDecimal linkCostRemainder;
  final BigDecimal ownCost;

  /** A node by the link, or with -1 by none. Reports pins that contradict each other. */
  HungNode(ParsedNode node, Links links, int link, Diagnostics report) {
    boolean linked = link >= 0;
    id = node.id();
    place = linked ? links.place(link) : node.place();
    linkCost = linked ? links.cost(link) : node.cost();
    linkCostRemainder = linked ? links.costRemainder(link) : node.costRemainder();
    ownCost = node.ownCost();

    BigDecimal own = node.profit();
    BigDecimal more = linked ? links.profit(link) : BigDecimal.ZERO;
    profit = !linked ? own : own.signum() == 0 ? more : own.add(more);
    profitPlace =
        more.signum() != 0 && more.abs().compareTo(own.abs()) > 0 ? place : node.profitPlace();
    isSummed = node.isSummed() || (own.signum() != 0 && more.signum() != 0);

    Pin linkPin = linked ? links.pin(link) : Pin.NONE;
    pin = node.pin() == Pin.NONE ? linkPin : node.pin();
    pinPlace = node.pin() == Pin.NONE ? place : node.pinPlace();
    if (linkPin != Pin.NONE && linkPin != pin) {
      node.refuse(linkPin, place, report);
    }
  }

  /** A link that is a node of its own. */
  HungNode(String id, Links links, int link) {
    this.id = id;
    place = links.place(link);
    linkCost = links.cost(link);
    linkCostRemainder = links.costRemainder(link);
    ownCost = BigDecimal.ZERO;
    profit = links.profit(link);
    profitPlace = place;
    isSummed = false;
    pin = links.pin(link);
    pinPlace = place;
  }

  /** The id, quoted for a message. */
  @Override
  public String toString() {
    return Text.quote(id);
  }
}
