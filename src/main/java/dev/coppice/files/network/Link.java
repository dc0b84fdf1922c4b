package dev.coppice.files.network;

import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;

/** An undirected link. Its profit and pin go to whichever end is further from the root. */
record Link(Place place, ParsedNode a, ParsedNode b, long cost, BigDecimal profit, Pin pin) {
  ParsedNode opposite(ParsedNode end) {
    return a.equals(end) ? b : a;
  }

  @Override
  public String toString() {
    return a + " - " + b;
  }
}
