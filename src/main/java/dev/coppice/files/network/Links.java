package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  private long[] costs = new long[16];
  private final List<BigDecimal> profits = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();
  private final Map<Integer, Pin> pins = new HashMap<>();
  private final Map<Integer, BigDecimal> costRemainders = new HashMap<>();

  Links(List<ParsedNode> nodes) {
    this.nodes = nodes;
  }

  void add(
      ParsedNode a, ParsedNode b, long cost, @Nullable BigDecimal costRemainder, ParsedRow row) {
    if (size == costs.length) {
      costs = Arrays.copyOf(costs, size + size / 2);
      ends = Arrays.copyOf(ends, 2 * costs.length);
    }
    ends[2 * size] = a.index;
    ends[2 * size + 1] = b.index;
    costs[size] = cost;
    profits.add(row.profit());
    places.add(row.place());
    if (row.pin() != Pin.NONE) {
      pins.put(size, row.pin());
    }
    if (costRemainder != null) {
      costRemainders.put(size, costRemainder);
    }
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
    return costs[link];
  }

  BigDecimal profit(int link) {
    return profits.get(link);
  }

  Pin pin(int link) {
    return pins.isEmpty() ? Pin.NONE : pins.getOrDefault(link, Pin.NONE);
  }

  Place place(int link) {
    return places.get(link);
  }

  RowName name(int link) {
    return new RowName(a(link).id, b(link).id);
  }

  /** Gives the amounts and the pin of a link to the node that hangs by it. */
  void giveTo(int link, ParsedNode node, Diagnostics report) {
    node.place = place(link);
    node.cost = cost(link);
    node.costRemainder = costRemainders.isEmpty() ? null : costRemainders.get(link);
    node.absorb(profit(link), pin(link), place(link), report);
  }
}
