package dev.coppice.bridge.tree;

import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The usable rows of one network, linked to their parents, with a list of what was edited. */
final class RowGraph {
  private static final BigInteger MOST_TOTAL = BigInteger.valueOf(Limits.TOTAL);
  private static final Comparator<Row> BY_ARRIVAL = Comparator.comparingLong(Row::arrival);

  final Map<String, Vertex> vertices = new HashMap<>();
  final Set<Vertex> parentless = new HashSet<>();

  /** By node id, the rows that came after the one which holds it. */
  final Map<String, NavigableSet<Row>> duplicates = new HashMap<>();

  private final List<Vertex> oversized = new ArrayList<>();
  private List<Vertex> edited = new ArrayList<>();
  private BigInteger absoluteProfit = BigInteger.ZERO;
  private BigInteger cost = BigInteger.ZERO;
  private long walks;

  void add(Row row, String id) {
    Vertex vertex = vertices.computeIfAbsent(id, Vertex::new);
    Row holder = vertex.row;
    if (holder == null || row.arrival() < holder.arrival()) {
      hold(vertex, row);
    }
    if (holder != null) {
      duplicates
          .computeIfAbsent(id, unused -> new TreeSet<>(BY_ARRIVAL))
          .add(row.arrival() < holder.arrival() ? holder : row);
    }
  }

  /** Takes a row out, or puts a later form of it, with the same id and arrival, in its place. */
  void replace(Row row, String id, @Nullable Row successor) {
    Vertex vertex = Objects.requireNonNull(vertices.get(id));
    NavigableSet<Row> others = duplicates.get(id);
    if (others != null && others.remove(row)) {
      if (successor != null) {
        others.add(successor);
      }
    } else {
      hold(vertex, successor != null || others == null ? successor : others.pollFirst());
    }
    if (others != null && others.isEmpty()) {
      duplicates.remove(id);
    }
  }

  /** The vertices edited since the last call. The caller clears their marks. */
  List<Vertex> takeEdited() {
    if (!edited.isEmpty()) {
      fitTotals();
    }
    List<Vertex> taken = edited;
    edited = new ArrayList<>();
    return taken;
  }

  /** A number for {@link Vertex#visit} that no vertex has yet. */
  long newWalk() {
    return ++walks;
  }

  void dropIfUnused(Vertex vertex) {
    if (vertex.row == null && vertex.sent == null && vertex.firstChild == null) {
      vertices.remove(vertex.id, vertex);
    }
  }

  private void hold(Vertex vertex, @Nullable Row row) {
    vertex.row = row;
    want(vertex, row == null ? null : row.node());
  }

  private void want(Vertex vertex, @Nullable Node node) {
    Node before = vertex.wanted;
    vertex.wanted = node;
    count(before, -1);
    count(node, 1);
    if (!vertex.edited) {
      vertex.edited = true;
      edited.add(vertex);
    }
    if (before == null || node == null || !Objects.equals(before.parentId(), node.parentId())) {
      vertex.restructured = true;
      link(vertex, node);
    } else if (before.pin() != node.pin()) {
      vertex.restructured = true;
    }
  }

  private void link(Vertex vertex, @Nullable Node node) {
    Vertex before = vertex.parent;
    String parentId = node == null ? null : node.parentId();
    vertex.setParent(parentId == null ? null : vertices.computeIfAbsent(parentId, Vertex::new));
    if (node != null && parentId == null) {
      parentless.add(vertex);
    } else if (before == null) {
      parentless.remove(vertex);
    }
    if (before != null) {
      dropIfUnused(before);
    }
  }

  private void count(@Nullable Node node, int sign) {
    if (node != null) {
      absoluteProfit = absoluteProfit.add(BigInteger.valueOf(sign * Math.abs(node.profit())));
      cost = cost.add(BigInteger.valueOf(sign * node.cost()));
    }
  }

  /** The service rejects a whole event for a total past its limit, so the largest rows stay out. */
  private void fitTotals() {
    oversized.forEach(vertex -> hold(vertex, vertex.row));
    oversized.clear();
    leaveOutLargest(() -> absoluteProfit, node -> Math.abs(node.profit()));
    leaveOutLargest(() -> cost, Node::cost);
  }

  private void leaveOutLargest(Supplier<BigInteger> total, ToLongFunction<Node> amount) {
    if (total.get().compareTo(MOST_TOTAL) <= 0) {
      return;
    }
    Queue<Node> largest =
        new PriorityQueue<>(Comparator.comparingLong(amount).reversed().thenComparing(Node::id));
    vertices.values().stream()
        .map(vertex -> vertex.wanted)
        .filter(Objects::nonNull)
        .forEach(largest::add);
    while (total.get().compareTo(MOST_TOTAL) > 0) {
      Vertex vertex = Objects.requireNonNull(vertices.get(largest.remove().id()));
      oversized.add(vertex);
      want(vertex, null);
    }
  }
}
