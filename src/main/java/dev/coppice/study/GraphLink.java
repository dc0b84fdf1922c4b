package dev.coppice.study;

import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A link of a {@link Study}, which may be built in either direction unless it {@link #isOneWay}. On
 * a map it is a piece of a street between two nodes, or the way from a street to a building or a
 * plant.
 */
public final class GraphLink {
  private final PricedGraph graph;

  /** Its number, or -1 in a parent table, where the row of {@code to} describes it. */
  private final int link;

  private final ParsedNode from;
  private final ParsedNode to;

  private GraphLink(PricedGraph graph, int link, ParsedNode from, ParsedNode to) {
    this.graph = graph;
    this.link = link;
    this.from = from;
    this.to = to;
  }

  static GraphLink of(PricedGraph graph, int link, ParsedNode from) {
    return new GraphLink(graph, link, from, graph.links().opposite(link, from));
  }

  /** The link from a node's parent in a parent table. Null for a root. */
  static @Nullable GraphLink above(PricedGraph graph, ParsedNode node) {
    ParsedNode parent = node.parent();
    return parent == null || graph.sources().contains(node)
        ? null
        : new GraphLink(graph, -1, parent, node);
  }

  /** The id of one end. In a tree it is the end nearer the root. */
  public String from() {
    return from.id();
  }

  /** The id of the other end. */
  public String to() {
    return to.id();
  }

  /**
   * Whether a route may follow it only towards {@link #to}. So it is with each link to a building,
   * since no route passes through one.
   */
  public boolean isOneWay() {
    return link >= 0 && graph.links().isOneWay(link);
  }

  /** What building it costs. */
  public String cost() {
    return Amounts.format(link < 0 ? to.cost() : graph.links().cost(link));
  }

  /** What building it earns, before rounding. In a parent table all profits are the nodes'. */
  public String profit() {
    return link < 0 ? "0" : GraphNode.plain(graph.links().profit(link));
  }

  /** Whether every plan must hold it, or none may. In a parent table all pins are the nodes'. */
  public Pin pin() {
    return link < 0 ? Pin.NONE : graph.links().pin(link);
  }

  /**
   * Its length in metres, or null if that is not known. On a map it is measured. In a table it is
   * from the one column of lengths, converted from the unit that the header or the cell names; with
   * no unit, the figure is taken to be metres.
   */
  public @Nullable Double length() {
    BigDecimal metres = link < 0 ? to.length() : graph.links().length(link);
    return metres == null ? null : Double.valueOf(metres.doubleValue());
  }

  /** Its line on the map, starting at {@link #from}. Empty unless it came from a map. */
  public List<Position> shape() {
    NetworkMap map = graph.map();
    double[] pairs = map != null && map.has(link) ? map.line(link, from()) : new double[0];
    return IntStream.range(0, pairs.length / 2)
        .mapToObj(i -> new Position(pairs[2 * i], pairs[2 * i + 1]))
        .toList();
  }

  /** The own id of its street, building or plant. Null if that has none, or is not on a map. */
  public @Nullable String featureId() {
    NetworkMap map = graph.map();
    return map != null && map.has(link) ? map.origin(link).id() : null;
  }

  /** The row or feature that it came from, which all pieces of a street share. */
  public SourceRow row() {
    return new SourceRow(graph, link < 0 ? to.place() : graph.links().place(link));
  }

  /** Its ends, as {@code from~to}. */
  @Override
  public String toString() {
    return from() + "~" + to();
  }
}
