package dev.coppice.files.network;

import dev.coppice.files.map.NetworkMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Nodes and undirected links with their amounts, all checked. Each node that the root reaches hangs
 * by its shortest path, until {@link ChosenRoutes} say otherwise. It never changes, so threads may
 * share it and route it many times.
 */
public final class PricedGraph {
  final ParsedNodes nodes;
  final Links links;
  final Rounding rounding;

  private final ParsedNode root;
  private final List<ParsedNode> sources;
  private final Provenance provenance;
  private final @Nullable NetworkMap map;
  private final Loads loads;

  PricedGraph(
      ParsedNodes nodes,
      Links links,
      ParsedNode root,
      List<ParsedNode> sources,
      Rounding rounding,
      Provenance provenance,
      @Nullable NetworkMap map,
      Loads loads) {
    this.loads = loads;
    this.nodes = nodes;
    this.links = links;
    this.root = root;
    this.sources = sources;
    this.rounding = rounding;
    this.provenance = provenance;
    this.map = map;
    // A search first indexes the newest ids, which must not be left to racing threads.
    nodes.find(root.id());
  }

  /** In the order of first mention. Islands are among them, marked as dropped. */
  public List<ParsedNode> nodes() {
    return nodes.all();
  }

  /** None for a parent table, whose nodes hold the costs of their own links. */
  public Links links() {
    return links;
  }

  /** Whether it came from a parent table, which leaves no route to choose. */
  public boolean isParentTable() {
    return links.size() == 0;
  }

  /** The one root, which was added if there are several {@link #sources}. */
  public ParsedNode root() {
    return root;
  }

  /** The nodes that were named as roots. */
  public List<ParsedNode> sources() {
    return sources;
  }

  public Loads loads() {
    return loads;
  }

  public Provenance provenance() {
    return provenance;
  }

  /** Null unless the sources were maps. Positions are then longitude and latitude. */
  public @Nullable NetworkMap map() {
    return map;
  }

  /** The node with this id, matched as the files' ids were. */
  public @Nullable ParsedNode find(String id) {
    return nodes.findAlike(id);
  }

  /**
   * An id like the wanted one that is short enough, and neither a node's nor in {@code taken}, to
   * which it is added.
   */
  public String freeId(String wanted, Set<String> taken) {
    return ParsedNodes.unique(wanted, id -> find(id) != null || !taken.add(id));
  }

  /** On a map, a building. In tables, a node with a profit above zero. */
  public boolean isCustomer(ParsedNode node) {
    return map == null ? node.profit().signum() > 0 : node.isBuilding();
  }
}
