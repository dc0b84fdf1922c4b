package dev.coppice.network.model;

import dev.coppice.network.Internal;
import dev.coppice.network.Pin;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a tree, parents before children, kept as columns. {@link #get} makes its node anew,
 * so a loop over one field is faster with that field's own method. Once it is filled, threads may
 * share it.
 */
@Internal
public final class NodeList extends AbstractList<Node> implements RandomAccess {
  private final IdList ids;
  private final int[] parents;
  private final long[] profits;
  private final long[] costs;
  private final byte[] pins;

  // These are empty until a node has such a value.
  private @Nullable String[] labels = new String[0];
  private @Nullable Double[] xs = new Double[0];
  private @Nullable Double[] ys = new Double[0];

  private record Made(int number, Node node) {}

  /** Writers ask for one node once for each column. Threads may race for it, as it is immutable. */
  private @Nullable Made last;

  /** An empty list, to be filled with {@link #append}. */
  public NodeList(int capacity) {
    this(capacity, 0);
  }

  /** The same with room for ids of this total length, which saves growing. */
  public NodeList(int capacity, int idChars) {
    ids = new IdList(capacity, idChars);
    parents = new int[capacity];
    profits = new long[capacity];
    costs = new long[capacity];
    pins = new byte[capacity];
  }

  /** The same nodes as columns. Parents must come before their children. */
  public static NodeList of(List<Node> nodes) {
    if (nodes instanceof NodeList columns) {
      return columns;
    }
    NodeList list = new NodeList(nodes.size());
    for (Node node : nodes) {
      int parent = node.parentId() == null ? -1 : list.ids.indexOf(node.parentId());
      int v = list.append(node.id(), parent, node.profit(), node.cost(), node.pin());
      list.describe(v, node.label(), node.x(), node.y());
    }
    return list;
  }

  /**
   * Adds a node, and returns its number.
   *
   * @param parent the number of an earlier node, or -1 for the root
   */
  public int append(String id, int parent, long profit, long cost, Pin pin) {
    int v = ids.size();
    parents[v] = parent;
    profits[v] = profit;
    costs[v] = cost;
    pins[v] = pin.code();
    return ids.add(id);
  }

  /** Gives a node that was just added its label and position. */
  public void describe(int v, @Nullable String label, @Nullable Double x, @Nullable Double y) {
    if (label != null) {
      labels = labels.length > 0 ? labels : new String[parents.length];
      labels[v] = label;
    }
    if (x != null || y != null) {
      xs = xs.length > 0 ? xs : new Double[parents.length];
      ys = ys.length > 0 ? ys : new Double[parents.length];
      xs[v] = x;
      ys[v] = y;
    }
  }

  @Override
  public int size() {
    return ids.size();
  }

  @Override
  public Node get(int v) {
    Made made = last;
    if (made == null || made.number != v) {
      made = new Made(v, make(v));
      last = made;
    }
    return made.node;
  }

  private Node make(int v) {
    return new Node(
        ids.get(v),
        parents[v] < 0 ? null : ids.get(parents[v]),
        profits[v],
        costs[v],
        Pin.of(pins[v]),
        label(v),
        x(v),
        y(v));
  }

  public @Nullable String label(int v) {
    return labels.length == 0 ? null : labels[v];
  }

  public @Nullable Double x(int v) {
    return xs.length == 0 ? null : xs[v];
  }

  public @Nullable Double y(int v) {
    return ys.length == 0 ? null : ys[v];
  }

  public String id(int v) {
    return ids.get(v);
  }

  public long profit(int v) {
    return profits[v];
  }

  public long cost(int v) {
    return costs[v];
  }

  /** The number of the node with this id, or -1. The first call takes O(n). */
  public synchronized int numberOf(String id) {
    return ids.indexOf(id);
  }

  /** Compares the ids of two nodes in {@link Text#ORDER}. */
  public int compareIds(int a, int b) {
    return ids.compare(a, b);
  }

  /** The number of each node's parent, or -1. Like the other columns, it must not be changed. */
  public int[] parents() {
    return size() == parents.length ? parents : Arrays.copyOf(parents, size());
  }

  public long[] profits() {
    return size() == profits.length ? profits : Arrays.copyOf(profits, size());
  }

  public long[] costs() {
    return size() == costs.length ? costs : Arrays.copyOf(costs, size());
  }

  /** As {@link Pin#code} gives them. */
  public byte[] pins() {
    return size() == pins.length ? pins : Arrays.copyOf(pins, size());
  }
}
