package dev.coppice.study;

import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A node of a {@link Study}, with what it has of its own, however it is reached. */
public final class GraphNode {
  private final PricedGraph graph;
  private final ParsedNode node;

  GraphNode(PricedGraph graph, ParsedNode node) {
    this.graph = graph;
    this.node = node;
  }

  /** Unique in the study. */
  public String id() {
    return node.id();
  }

  /** What it earns, before rounding. */
  public String profit() {
    return plain(node.profit());
  }

  /**
   * The cost of connecting it, before rounding and without any link's. For the root, the set-up
   * cost too.
   */
  public String cost() {
    long setUp = node.equals(graph.root()) ? node.cost() : 0;
    return plain(node.ownCost().add(new BigDecimal(Amounts.format(setUp))));
  }

  /** Whether every plan must hold it, or none may. */
  public Pin pin() {
    return node.pin();
  }

  /** Its name for people, or null. */
  public @Nullable String label() {
    return node.label();
  }

  /** Where it is, or null. */
  public @Nullable Position position() {
    Double x = node.x();
    Double y = node.y();
    return x == null || y == null ? null : new Position(x, y);
  }

  /** On a map, whether it is a building. In tables, whether its profit is above zero. */
  public boolean isCustomer() {
    return graph.isCustomer(node);
  }

  /** The row that gave most of its profit, or else the first that names it. */
  public SourceRow row() {
    return new SourceRow(graph, node.profitPlace());
  }

  /** The id. */
  @Override
  public String toString() {
    return id();
  }

  static String plain(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }
}
