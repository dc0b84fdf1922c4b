package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.FileProblems;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A tree that the engine accepts, and where each of its nodes is in the graph. A row is a place in
 * the list of nodes. It never changes.
 */
public final class GraphTree {
  private static final int DROPPED_LINKS_LISTED = 1000;

  private final PricedGraph graph;
  private final ChosenRoutes routes;
  private final NodeList nodes;
  private final int[] origins;
  private final int unusedLinks;
  private final List<String> notes = new ArrayList<>();

  /**
   * The tree of shortest paths, which for a graph without loops is the only one.
   *
   * @throws FileProblems if its pins contradict each other, or its totals are too large
   */
  public static GraphTree ofShortestPaths(PricedGraph graph, String... notes) {
    return new GraphTree(graph, new ChosenRoutes(graph), false, List.of(notes));
  }

  /** The same for routes that were chosen. They must not be changed afterwards. */
  public static GraphTree of(PricedGraph graph, ChosenRoutes routes) {
    return new GraphTree(graph, routes, true, List.of());
  }

  private GraphTree(
      PricedGraph graph, ChosenRoutes routes, boolean chosen, List<String> firstNotes) {
    this.graph = graph;
    this.routes = routes;
    notes.addAll(firstNotes);
    Diagnostics report = new Diagnostics(notes::add);
    int[] unused = unusedLinks();
    unusedLinks = unused.length;
    if (chosen) {
      noteChoice(report);
    } else {
      noteDropped(unused, report);
    }

    TreeBuilder builder = new TreeBuilder(graph.nodes, graph.links, routes, graph.rounding, report);
    nodes = builder.nodes(graph.root());
    origins = builder.origins();
    report.finish();
  }

  private GraphTree(GraphTree original, NodeList nodes) {
    this.graph = original.graph;
    this.routes = original.routes;
    this.nodes = nodes;
    this.origins = original.origins;
    this.unusedLinks = original.unusedLinks;
    notes.addAll(original.notes);
  }

  /** The same tree with other amounts in its rows, such as those of its links' sizes. */
  public GraphTree withAmounts(long[] profits, long[] costs) {
    int[] parents = nodes.parents();
    NodeList copy = new NodeList(parents.length, graph.nodes.idChars());
    for (int row = 0; row < parents.length; row++) {
      Node node = nodes.get(row);
      copy.append(node.id(), parents[row], profits[row], costs[row], node.pin());
      copy.describe(row, node.label(), node.x(), node.y());
    }
    return new GraphTree(this, copy);
  }

  public PricedGraph graph() {
    return graph;
  }

  /** Parents before children, and otherwise in the order of the files. */
  public NodeList nodes() {
    return nodes;
  }

  /** The graph's node in a row, or null for a link that is a node of its own. */
  public @Nullable ParsedNode node(int row) {
    return routes.linkNode(origins[row]) == null ? graph.nodes().get(origins[row]) : null;
  }

  /** The graph's link that leads to a row, or -1. */
  public int link(int row) {
    return routes.link(origins[row]);
  }

  /** The link by which a node of the graph is reached, even if that link is a node too; or -1. */
  public int linkTo(ParsedNode node) {
    int parent = routes.parent(node.index);
    return routes.link(node.index) < 0 && routes.linkNode(parent) != null
        ? routes.link(parent)
        : routes.link(node.index);
  }

  /** What the sources held and the tree does not. */
  public Dropped dropped() {
    Dropped read = graph.provenance().dropped();
    return new Dropped(read.filteredRows(), read.islandNodes(), read.islandProfit(), unusedLinks);
  }

  /** What making the tree left out, summed or rounded, in printable lines. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  private int[] unusedLinks() {
    BitSet used = new BitSet();
    for (int v = 0; v < routes.size(); v++) {
      if (routes.link(v) >= 0) {
        used.set(routes.link(v));
      }
    }
    return IntStream.range(0, graph.links.size())
        .filter(link -> !used.get(link) && !graph.links.a(link).isDropped())
        .toArray();
  }

  private void noteChoice(Diagnostics report) {
    int linkNodes = routes.size() - graph.nodes().size();
    if (linkNodes > 0) {
      report.note(
          "Made a node, named a~b for its ends, of "
              + Diagnostics.count(linkNodes, "link")
              + " worth building without the node at the far end.");
    }
    if (unusedLinks > 0) {
      report.note(
          "The chosen routes leave out "
              + Diagnostics.count(unusedLinks, "link")
              + " of "
              + graph.links.size()
              + ".");
    }
  }

  private void noteDropped(int[] spare, Diagnostics report) {
    Links links = graph.links;
    for (int link : Arrays.copyOf(spare, Math.min(spare.length, DROPPED_LINKS_LISTED))) {
      BigDecimal profit = links.profit(link);
      if (graph.loads().hasRunningCosts()) {
        profit =
            profit
                .add(BigDecimal.valueOf(graph.loads().runningCost(link, 0), 6))
                .stripTrailingZeros();
      }
      report.note(
          links.place(link)
              + ": dropped the link "
              + links.name(link)
              + (profit.signum() == 0 ? "" : ", and its profit of " + profit.toPlainString())
              + (links.pin(link) == Pin.NONE ? "" : ", and its pin " + links.pin(link))
              + ".");
    }
    if (spare.length > 0) {
      report.note(
          "Dropped "
              + Diagnostics.count(spare.length, "link")
              + " to leave the shortest-path tree. The plan is optimal for that tree only;"
              + " other routes may give a better one.");
      if (graph.sources().size() > 1
          && (graph.loads().hasPlantCosts() || graph.loads().supply() != null)) {
        report.note(
            "Only its nearest plant can serve a customer. Give --route to let one plant take over from another.");
      }
    }
  }
}
