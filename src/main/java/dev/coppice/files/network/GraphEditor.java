package dev.coppice.files.network;

import dev.coppice.files.table.Place;
import dev.coppice.network.Pin;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a changed copy of a graph of links. Nodes and links keep their numbers, so that a tree of
 * the original still says where things are.
 */
public final class GraphEditor {
  private static final Place EDIT = Place.of("the what-if");

  private final PricedGraph original;
  private final ParsedNodes nodes = new ParsedNodes(false);
  private final Links links = new Links(nodes.all());

  public GraphEditor(PricedGraph original) {
    this.original = original;
    for (ParsedNode node : original.nodes()) {
      ParsedNode copy = nodes.add(node.id(), node.place());
      copy.setProfit(node.profit());
      copy.setCost(node.cost(), node.costRemainder());
      copy.setOwnCost(node.ownCost());
      copy.setPin(node.pin(), node.pinPlace());
      copy.setLabel(node.label());
      copy.setPosition(node.x(), node.y());
      if (node.isBuilding()) {
        copy.markAsBuilding();
      }
    }
    Links old = original.links;
    for (int link = 0; link < old.size(); link++) {
      links.add(old.nodeAt(2 * link), old.nodeAt(2 * link + 1), old.place(link), old.length(link));
      links.setCost(link, old.cost(link), old.costRemainder(link));
      links.setProfit(link, old.profit(link));
      links.setPin(link, old.pin(link));
      if (old.isOneWay(link)) {
        links.setOneWay(link);
      }
    }
  }

  /** A node as it now stands. */
  public ParsedNode node(int index) {
    return nodes.all().get(index);
  }

  /** The links as they now stand. */
  public Links links() {
    return links;
  }

  /** Returns its index. */
  public int addNode(String id) {
    return nodes.add(id, EDIT).index;
  }

  /** Returns its number. The cost is in millionths. */
  public int addLink(int a, int b, long cost) {
    int link = links.add(a, b, EDIT, null);
    links.setCost(link, cost, null);
    return link;
  }

  /** Removes a node's links. Whatever the root then cannot reach is left out with it. */
  public void removeNode(int node) {
    for (int end = 0; end < 2 * links.size(); end++) {
      if (links.nodeAt(end) == node) {
        links.remove(end / 2);
      }
    }
  }

  public void removeLink(int link) {
    links.remove(link);
  }

  public void setNodeProfit(int node, BigDecimal profit) {
    node(node).setProfit(profit);
  }

  /** Sets all that a node costs however it is reached, in millionths. */
  public void setNodeCost(int node, long cost) {
    node(node).setCost(0, null);
    node(node).setOwnCost(BigDecimal.valueOf(cost, 6));
  }

  public void setNodePin(int node, Pin pin) {
    node(node).setPin(pin, EDIT);
  }

  /** A null leaves the value as it is. */
  public void describe(int index, @Nullable String label, @Nullable Double x, @Nullable Double y) {
    ParsedNode node = node(index);
    node.setLabel(label == null ? node.label() : label);
    node.setPosition(x == null ? node.x() : x, y == null ? node.y() : y);
  }

  public void setLinkProfit(int link, BigDecimal profit) {
    links.setProfit(link, profit);
  }

  /** In millionths. */
  public void setLinkCost(int link, long cost) {
    links.setCost(link, cost, null);
  }

  public void setLinkPin(int link, Pin pin) {
    links.setPin(link, pin);
  }

  /** The changed graph. The editor must not be used afterwards. */
  public PricedGraph finish() {
    ParsedNode root = node(original.root().index);
    List<ParsedNode> sources =
        original.sources().stream().map(source -> node(source.index)).toList();
    sources.stream()
        .filter(source -> !source.equals(root))
        .forEach(source -> source.setParent(root));
    ShortestPaths paths = new ShortestPaths(nodes.all().size(), links);
    paths.growFrom(
        sources.contains(root)
            ? sources
            : Stream.concat(Stream.of(root), sources.stream()).toList());
    nodes.all().stream().filter(node -> !paths.isReached(node)).forEach(ParsedNode::drop);
    return new PricedGraph(
        nodes,
        links,
        root,
        sources,
        original.rounding,
        original.provenance(),
        original.map(),
        original.loads());
  }
}
