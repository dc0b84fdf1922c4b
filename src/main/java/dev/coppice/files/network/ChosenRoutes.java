package dev.coppice.files.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How each node of a graph hangs in a tree. It starts as the shortest paths, and a router changes
 * it. Nodes go by their index in the graph; links that become nodes are numbered after those.
 */
public final class ChosenRoutes {
  /** In place of a parent or a link. */
  public static final int NONE = -1;

  /** A link that is a node of its own, and stands where its {@code far} end does. */
  record LinkNode(String id, int link, int from, int far) {}

  private final Links links;
  private final int[] parents;
  private final int[] parentLinks;
  private final List<LinkNode> linkNodes = new ArrayList<>();

  public ChosenRoutes(PricedGraph graph) {
    this(graph.nodes, graph.links);
  }

  ChosenRoutes(ParsedNodes nodes, Links links) {
    this.links = links;
    parents = new int[nodes.all().size()];
    parentLinks = new int[parents.length];
    Arrays.setAll(parents, nodes::parentOf);
    Arrays.setAll(parentLinks, v -> nodes.all().get(v).link());
  }

  /** Hangs a node by a link, from that link's other end. */
  public void hang(ParsedNode node, int link) {
    parents[node.index] = links.opposite(link, node).index;
    parentLinks[node.index] = link;
  }

  /**
   * Makes a link a node of its own. A node that hung by the link then hangs beneath it for free.
   */
  public void addLinkNode(String id, int link, ParsedNode from) {
    int far = links.opposite(link, from).index;
    if (parentLinks[far] == link) {
      parentLinks[far] = NONE;
      parents[far] = size();
    }
    linkNodes.add(new LinkNode(id, link, from.index, far));
  }

  /** The number of nodes, those made of links included. */
  int size() {
    return parents.length + linkNodes.size();
  }

  /** Null for a node of the graph. */
  @Nullable LinkNode linkNode(int v) {
    return v < parents.length ? null : linkNodes.get(v - parents.length);
  }

  int parent(int v) {
    return v < parents.length ? parents[v] : linkNodes.get(v - parents.length).from;
  }

  int link(int v) {
    return v < parents.length ? parentLinks[v] : linkNodes.get(v - parents.length).link;
  }
}
