package dev.coppice.files;

import dev.coppice.network.Pin;
import java.math.BigDecimal;

/** An undirected link. Its profit and pin go to whichever end is further from the root. */
record Link(Place place, Draft a, Draft b, long cost, BigDecimal profit, Pin pin) {
  Draft opposite(Draft end) {
    return a.equals(end) ? b : a;
  }

  @Override
  public String toString() {
    return a + " - " + b;
  }
}
