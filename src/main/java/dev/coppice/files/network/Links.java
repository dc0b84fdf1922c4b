package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.compact.DecimalArray;
import dev.coppice.files.compact.LongArray;
import dev.coppice.files.compact.ObjectArray;
import dev.coppice.files.compact.PlaceArray;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Undirected links, as columns. A link's profit and pin go to whichever end is further from the
 * root.
 */
final class Links {
  private final List<ParsedNode> nodes;
  private int size;

  /** Link i joins the nodes {@code ends[2i]} and {@code ends[2i + 1]}. */
  private int[] ends = new int[32];

  private final LongArray costs = new LongArray();
  private final DecimalArray profits = new DecimalArray();
  private final PlaceArray places = new PlaceArray();
  private final ObjectArray<Pin> pins = new ObjectArray<>();
  private final ObjectArray<BigDecimal> costRemainders = new ObjectArray<>();

  Links(List<ParsedNode> nodes) {
    this.nodes = nodes;
  }

  void add(
      ParsedNode a, ParsedNode b, long cost, @Nullable BigDecimal costRemainder, ParsedRow row) {
    if (2 * size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
    }
    ends[2 * size] = a.index;
    ends[2 * size + 1] = b.index;
    costs.set(size, cost);
    profits.set(size, row.profit());
    places.set(size, row.place());
    pins.set(size, row.pin() == Pin.NONE ? null : row.pin());
    costRemainders.set(size, costRemainder);
    size++;
  }

  int size() {
    return size;
  }

  /** The index of the node at an end: 2i is the first end of link i, and 2i + 1 its second. */
  int nodeAt(int end) {
    return ends[end];
  }

  ParsedNode a(int link) {
    return nodes.get(ends[2 * link]);
  }

  ParsedNode b(int link) {
    return nodes.get(ends[2 * link + 1]);
  }

  ParsedNode opposite(int link, ParsedNode end) {
    return ends[2 * link] == end.index ? b(link) : a(link);
  }

  long cost(int link) {
    return costs.get(link);
  }

  BigDecimal profit(int link) {
    return profits.get(link);
  }

  Pin pin(int link) {
    return Objects.requireNonNullElse(pins.get(link), Pin.NONE);
  }

  Place place(int link) {
    return places.get(link);
  }

  RowName name(int link) {
    return new RowName(a(link).id(), b(link).id());
  }

  /** Gives the amounts and the pin of a link to the node that hangs by it. */
  void giveTo(int link, ParsedNode node, Diagnostics report) {
    Place place = place(link);
    node.setPlace(place);
    node.setCost(cost(link), costRemainders.get(link));
    node.absorb(profit(link), pin(link), place, report);
  }
}
