package dev.coppice.study;

import dev.coppice.files.map.NetworkMap;
import dev.coppice.files.network.GraphEditor;
import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.Links;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.Change;
import dev.coppice.network.Pin;
import dev.coppice.network.Reason;
import dev.coppice.network.edit.TreeEditor;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes an event's changes, which are written for a tree, on a copy of the tree's graph. A node of
 * the tree is a node of the graph together with the link that leads to it, so each value is set in
 * such a way that the tree's node would have it if its route stayed.
 */
final class GraphChanges {
  private static final int NONE = -1;
  private static final String STREET = "street:";

  /** A node of the graph, and the link by which it now hangs or {@link #NONE}. */
  private record Site(int node, int link) {}

  private final GraphTree tree;
  private final GraphEditor editor;

  /** By id, the nodes that the event has created or moved; null for those that it has removed. */
  private final Map<String, @Nullable Site> changed = new HashMap<>();

  GraphChanges(GraphTree tree) {
    this.tree = tree;
    this.editor = new GraphEditor(tree.graph());
  }

  /** Throws a {@link Refusal} if the change cannot be made. */
  void apply(Change change) {
    if (change.op() != Change.Op.REMOVE) {
      TreeEditor.checkDescription(change);
    }
    try {
      Site site = site(change.nodeId());
      List<Integer> links = site == null ? links(change.nodeId()) : List.of();
      if (!links.isEmpty()) {
        changeLinks(links, change);
      } else if (change.op() == Change.Op.REMOVE) {
        remove(site, change.nodeId());
      } else {
        changeNode(site == null ? create(change) : move(site, change), change);
      }
    } catch (Refusal e) {
      throw e.in("The change of " + Text.quote(change.nodeId()));
    }
  }

  PricedGraph finish() {
    return editor.finish();
  }

  private @Nullable Site site(String id) {
    if (changed.containsKey(id)) {
      return changed.get(id);
    }
    int row = tree.nodes().numberOf(id);
    ParsedNode node = row < 0 ? null : tree.node(row);
    return node == null ? null : new Site(node.index, tree.link(row));
  }

  /**
   * The links that an id names: one that is a node of the tree, a street's, or those between two
   * nodes.
   */
  private List<Integer> links(String id) {
    int row = tree.nodes().numberOf(id);
    if (row >= 0) {
      return tree.node(row) == null ? List.of(tree.link(row)) : List.of();
    }
    Links links = editor.links();
    NetworkMap map = tree.graph().map();
    if (map != null && id.startsWith(STREET)) {
      String street = id.substring(STREET.length());
      List<Integer> pieces =
          where(
              link ->
                  map.has(link)
                      && map.origin(link).isStreet()
                      && street.equals(map.origin(link).id()));
      if (!pieces.isEmpty()) {
        return pieces;
      }
    }
    // An id may hold the sign itself, so each place is tried.
    for (int at = id.indexOf('~'); at >= 0; at = id.indexOf('~', at + 1)) {
      Site a = site(id.substring(0, at));
      Site b = site(id.substring(at + 1));
      if (a != null && b != null && a.node != b.node) {
        Set<Integer> ends = Set.of(a.node, b.node);
        return where(
            link ->
                ends.contains(links.a(link).index)
                    && ends.contains(links.b(link).index)
                    && !links.a(link).equals(links.b(link)));
      }
    }
    return List.of();
  }

  private List<Integer> where(IntPredicate test) {
    return IntStream.range(0, editor.links().size()).filter(test).boxed().toList();
  }

  private void changeLinks(List<Integer> links, Change change) {
    if (change.op() == Change.Op.REMOVE) {
      links.forEach(editor::removeLink);
      return;
    }
    if (change.parentId() != null) {
      throw new Refusal(
          Reason.UNKNOWN_NODE, "it is a link, which has no parent. Leave out parentId.");
    }
    if (links.size() > 1 && (change.cost() != null || change.profit() != null)) {
      throw new Refusal(
          Reason.UNKNOWN_NODE,
          "it names "
              + links.size()
              + " links, and an amount is for one. Change the node that one of them leads to.");
    }
    for (int link : links) {
      if (change.cost() != null) {
        editor.setLinkCost(link, cost(change.cost()));
      }
      if (change.profit() != null) {
        editor.setLinkProfit(link, profit(change.profit()));
      }
      if (change.pin() != null) {
        editor.setLinkPin(link, change.pin());
      }
    }
  }

  private void remove(@Nullable Site site, String id) {
    if (site == null) {
      throw new Refusal(
          Reason.UNKNOWN_NODE, "there is no such node, link or street to remove. Check the id.");
    }
    if (isRoot(site)) {
      throw new Refusal(
          Reason.PIN_CONFLICT,
          "it is a root, which routes cannot go round. Forbid it, or leave it out of the files.");
    }
    editor.removeNode(site.node);
    changed.put(id, null);
  }

  private Site create(Change change) {
    if (change.parentId() == null) {
      throw new Refusal(
          Reason.UNKNOWN_NODE,
          "there is no such node, link or street. Check the id, or give a new node a parentId.");
    }
    if (change.cost() == null) {
      throw new Refusal(Reason.MISSING_COST, "a new node needs a cost. Add one.");
    }
    Ids.check("node id", change.nodeId());
    int parent = parent(change.parentId());
    return link(change.nodeId(), parent, editor.addNode(change.nodeId()), 0);
  }

  /** A new parent brings a new link, at the old link's cost until the change gives another. */
  private Site move(Site site, Change change) {
    String parentId = change.parentId();
    int row = tree.nodes().numberOf(change.nodeId());
    if (parentId == null
        || (!changed.containsKey(change.nodeId())
            && parentId.equals(tree.nodes().get(row).parentId()))) {
      return site;
    }
    int parent = parent(parentId);
    if (isRoot(site) || parent == site.node) {
      throw new Refusal(
          Reason.CYCLE, "a root can have no parent, and no node is its own. Leave out parentId.");
    }
    return link(
        change.nodeId(), parent, site.node, site.link == NONE ? 0 : editor.links().cost(site.link));
  }

  private Site link(String id, int parent, int node, long cost) {
    Site site = new Site(node, editor.addLink(parent, node, cost));
    changed.put(id, site);
    return site;
  }

  private int parent(String id) {
    Site parent = site(id);
    if (parent == null) {
      throw new Refusal(
          Reason.UNKNOWN_PARENT,
          "its parent " + Text.quote(id) + " is no node of the graph. Check the id.");
    }
    return parent.node;
  }

  private void changeNode(Site site, Change change) {
    Links links = editor.links();
    if (change.profit() != null) {
      BigDecimal ofLink = site.link == NONE ? BigDecimal.ZERO : links.profit(site.link);
      editor.setNodeProfit(site.node, profit(change.profit()).subtract(ofLink));
    }
    if (change.cost() != null) {
      setCost(site, cost(change.cost()));
    }
    if (change.pin() != null) {
      editor.setNodePin(site.node, change.pin());
      if (site.link != NONE && links.pin(site.link) != change.pin()) {
        editor.setLinkPin(site.link, Pin.NONE);
      }
    }
    editor.describe(site.node, change.label(), change.x(), change.y());
  }

  /** The link takes the difference. Only a cost below the node's own lowers that. */
  private void setCost(Site site, long cost) {
    if (cost == 0 && site.node == tree.graph().root().index) {
      throw new Refusal(
          Reason.ROOT_WITHOUT_COST, "the root needs a set-up cost above zero. Give one.");
    }
    long own =
        site.link == NONE
            ? cost
            : Math.min(cost, Amounts.round(editor.node(site.node).ownCost(), ""));
    editor.setNodeCost(site.node, own);
    if (site.link != NONE) {
      editor.setLinkCost(site.link, cost - own);
    }
  }

  private boolean isRoot(Site site) {
    ParsedNode node = editor.node(site.node);
    return node.equals(tree.graph().root()) || tree.graph().sources().contains(node);
  }

  private static long cost(String text) {
    long cost = Amounts.parse(text);
    if (cost < 0) {
      throw new Refusal(
          Reason.NEGATIVE_COST,
          "its cost is below zero. Make it 0 or more; a gain belongs under profit.");
    }
    return cost;
  }

  private static BigDecimal profit(String text) {
    return new BigDecimal(Amounts.format(Amounts.parse(text)));
  }
}
