package dev.coppice.study;

import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Change;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A node of a {@link RoutedTree}, whose amounts include those of the link that leads to it. */
public final class TreeNode {
  private final RoutedTree tree;
  private final int row;
  private final Node node;

  TreeNode(RoutedTree tree, int row) {
    this.tree = tree;
    this.row = row;
    this.node = tree.nodeList().get(row);
  }

  /** The id of the study's node, or {@code a~b} for a link that is worth building by itself. */
  public String id() {
    return node.id();
  }

  /** Null for the root. */
  public @Nullable String parentId() {
    return node.parentId();
  }

  /** What it and its link earn. */
  public String profit() {
    return Amounts.format(node.profit());
  }

  /** What reaching it from its parent and connecting it cost. */
  public String cost() {
    return Amounts.format(node.cost());
  }

  /** Its own pin, or else its link's. */
  public Pin pin() {
    return node.pin();
  }

  /** Whether {@link RoutedTree#plan} holds it. */
  public boolean inPlan() {
    return tree.solved().inPlan(row);
  }

  /** On a map, whether it is a building. In tables, whether it earns, by itself or by its link. */
  public boolean isCustomer() {
    return tree.measures().isCustomer(row);
  }

  /** The study's node, with its label and position. Null for a link that is a node by itself. */
  public @Nullable GraphNode node() {
    ParsedNode own = tree.graphTree().node(row);
    return own == null ? null : new GraphNode(tree.graphTree().graph(), own);
  }

  /** The link that leads to it. Null for a root, and beneath a link that is a node by itself. */
  public @Nullable GraphLink link() {
    GraphTree routes = tree.graphTree();
    PricedGraph graph = routes.graph();
    if (graph.isParentTable()) {
      return GraphLink.above(graph, Objects.requireNonNull(routes.node(row)));
    }
    int link = routes.link(row);
    return link < 0
        ? null
        : GraphLink.of(
            graph,
            link,
            Objects.requireNonNull(
                routes.node(routes.nodes().numberOf(Objects.requireNonNull(node.parentId())))));
  }

  /** The change that creates it in a live network. */
  public Change toChange() {
    return node.toChange();
  }

  /** The id. */
  @Override
  public String toString() {
    return id();
  }
}
