package dev.coppice.study;

import dev.coppice.files.network.GraphTree;
import dev.coppice.files.network.Loads;
import dev.coppice.files.network.ParsedNode;
import dev.coppice.files.network.PricedGraph;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NodeList;
import dev.coppice.planning.Measures;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The measures of a tree that came from files. It never changes. */
final class GraphMeasures implements Measures {
  /** A longer link is a placeholder, and would overflow the sums. */
  private static final BigDecimal MAX_METRES = BigDecimal.valueOf(1e9);

  private final GraphTree tree;
  private final PricedGraph graph;
  private final Loads loads;
  private final int @Nullable [] sizes;
  private final BitSet plantRows = new BitSet();
  private final int[] plants;
  private final boolean hasLengths;

  /** Takes the size of each row's link if the tree is priced at those sizes, and else null. */
  GraphMeasures(GraphTree tree, int @Nullable [] sizes) {
    this.tree = tree;
    this.sizes = sizes;
    graph = tree.graph();
    loads = graph.loads();
    graph.sources().forEach(source -> plantRows.set(tree.nodes().numberOf(source.id())));
    plants = listsPlants() ? tree.nodes().parents().clone() : new int[0];
    Arrays.setAll(plants, row -> plantRows.get(row) ? row : row == 0 ? NONE : plants[plants[row]]);
    hasLengths =
        nodes().size() > 1
            && IntStream.range(0, nodes().size())
                .allMatch(row -> link(row) == NONE || length(row) >= 0);
  }

  /** The number by which {@link Loads} knows the link to a row, or {@code NONE}. */
  int link(int row) {
    if (!graph.isParentTable()) {
      return tree.link(row);
    }
    return row == 0 || isPlant(row) ? NONE : Objects.requireNonNull(tree.node(row)).index;
  }

  boolean isPlant(int row) {
    return plantRows.get(row);
  }

  /** What the link to a row costs at the smallest size. */
  long smallestLinkCost(int row) {
    return graph.isParentTable()
        ? graph.nodes().get(link(row)).cost()
        : graph.links().cost(link(row));
  }

  @Override
  public NodeList nodes() {
    return tree.nodes();
  }

  @Override
  public boolean isMap() {
    return graph.map() != null;
  }

  @Override
  public boolean isCustomer(int row) {
    if (!isMap()) {
      return nodes().profit(row) + runningCost(row) > 0;
    }
    ParsedNode node = tree.node(row);
    return node != null && graph.isCustomer(node);
  }

  @Override
  public boolean hasLengths() {
    return hasLengths;
  }

  @Override
  public long length(int row) {
    int link = link(row);
    BigDecimal metres =
        link == NONE
            ? null
            : graph.isParentTable() ? graph.nodes().get(link).length() : graph.links().length(link);
    return metres == null || metres.compareTo(MAX_METRES) > 0 ? NONE : Amounts.round(metres, "");
  }

  @Override
  public boolean hasLoads() {
    return loads.hasLoads();
  }

  @Override
  public long load(int row) {
    ParsedNode node = hasLoads() ? tree.node(row) : null;
    return (node == null ? 0 : loads.ofNode(node))
        + (tree.link(row) == NONE ? 0 : loads.ofLink(tree.link(row)));
  }

  @Override
  public double diversity(int customers) {
    return loads.share(customers);
  }

  @Override
  public boolean addsLoadsUp() {
    return !loads.hasDiversity();
  }

  @Override
  public List<String> sizes() {
    return loads.sizes();
  }

  @Override
  public int size(int row) {
    return sizes == null ? NONE : sizes[row];
  }

  @Override
  public long linkCost(int row) {
    return size(row) == NONE ? 0 : smallestLinkCost(row) + loads.extraCost(link(row), size(row));
  }

  @Override
  public long runningCost(int row) {
    return !loads.hasRunningCosts() || link(row) == NONE
        ? 0
        : loads.runningCost(link(row), Math.max(0, size(row)));
  }

  @Override
  public boolean listsPlants() {
    return loads.hasPlantCosts()
        || loads.supply() != null
        || (isMap() && graph.sources().size() > 1);
  }

  @Override
  public int plant(int row) {
    return plants.length == 0 ? NONE : plants[row];
  }
}
