package dev.coppice.sizing;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.solver.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Nodes with loads, and undirected links with a cost and a profit for each size of a catalogue.
 * Amounts and loads are in millionths. Sizes are numbered by rising capacity.
 */
public final class SizedGraph {
  /** In place of a link, a node or a size. */
  public static final int NONE = -1;

  /** A capacity that holds any load. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  final int root;
  final long[] capacities;
  final long[] nodeProfit;
  final long[] nodeCost;
  final long[] nodeLoad;
  final long[] supply;
  final Pin[] nodePin;
  final BitSet customers = new BitSet();

  final BitSet deadEnds = new BitSet();

  /** The links that have no size, and hold any load. */
  final BitSet unsized = new BitSet();

  /** The links that {@link #addSource} made. */
  final BitSet sourceLinks = new BitSet();

  @Nullable IntToDoubleFunction diversity;
  int links;

  /** Link i joins {@code ends[2i]} and {@code ends[2i + 1]}. */
  private int[] ends = new int[0];

  private long[] linkCost = new long[0];
  private long[] linkProfit = new long[0];
  private Pin[] linkPin = new Pin[0];

  /** Takes at least one capacity, in rising order. */
  public SizedGraph(int nodes, int root, long[] capacities) {
    this.root = Objects.checkIndex(root, nodes);
    this.capacities = capacities.clone();
    nodeProfit = new long[nodes];
    nodeCost = new long[nodes];
    nodeLoad = new long[nodes];
    supply = new long[nodes];
    nodePin = new Pin[nodes];
    Arrays.fill(supply, UNLIMITED);
    Arrays.fill(nodePin, Pin.NONE);
  }

  /** A copy with other profits, whose plants and largest size hold any load. */
  SizedGraph withoutLimits(long[] profits) {
    SizedGraph copy = new SizedGraph(nodes(), root, capacities);
    copy.capacities[sizes() - 1] = UNLIMITED;
    for (int v = 0; v < nodes(); v++) {
      copy.setNode(v, profits[v], nodeCost[v], nodePin[v]);
      copy.setLoad(v, nodeLoad[v], customers.get(v));
    }
    copy.unsized.or(unsized);
    copy.diversity = diversity;
    copy.links = links;
    copy.ends = ends;
    copy.linkCost = linkCost;
    copy.linkProfit = linkProfit;
    copy.linkPin = linkPin;
    return copy;
  }

  /** Sets what a node has of its own, however it is reached. The root must cost above zero. */
  public void setNode(int node, long profit, long cost, Pin pin) {
    nodeProfit[node] = profit;
    nodeCost[node] = cost;
    nodePin[node] = pin;
  }

  /** A node with a load above zero counts as a customer in any case. */
  public void setLoad(int node, long load, boolean isCustomer) {
    nodeLoad[node] = load;
    customers.set(node, isCustomer || load > 0);
  }

  /** Keeps routes from passing through a node, such as a building with links to two streets. */
  public void setDeadEnd(int node) {
    deadEnds.set(node);
  }

  /** Sets the most load that a plant can supply. A plant is the root, or else each source. */
  public void setSupply(int plant, long capacity) {
    supply[plant] = capacity;
  }

  /** Sets the share of the summed load that must be held for n customers: above 0, at most 1. */
  public void setDiversity(IntToDoubleFunction share) {
    diversity = share;
  }

  /** Adds a link with its amounts at each size, and returns its number. */
  public int addLink(int a, int b, long[] costs, long[] profits, Pin pin) {
    if (links == linkPin.length) {
      int capacity = IntList.grown(links);
      ends = Arrays.copyOf(ends, 2 * capacity);
      linkCost = Arrays.copyOf(linkCost, Math.multiplyExact(sizes(), capacity));
      linkProfit = Arrays.copyOf(linkProfit, linkCost.length);
      linkPin = Arrays.copyOf(linkPin, capacity);
    }
    ends[2 * links] = Objects.checkIndex(a, nodes());
    ends[2 * links + 1] = Objects.checkIndex(b, nodes());
    System.arraycopy(costs, 0, linkCost, links * sizes(), sizes());
    System.arraycopy(profits, 0, linkProfit, links * sizes(), sizes());
    linkPin[links] = pin;
    return links++;
  }

  /** Adds a link that has no size and holds any load, and returns its number. */
  public int addUnsizedLink(int a, int b, long cost, long profit, Pin pin) {
    long[] costs = new long[sizes()];
    long[] profits = new long[sizes()];
    Arrays.fill(costs, cost);
    Arrays.fill(profits, profit);
    unsized.set(links);
    return addLink(a, b, costs, profits, pin);
  }

  /** Adds a free link from the root, by which the node always hangs, and returns its number. */
  public int addSource(int node) {
    sourceLinks.set(links);
    return addUnsizedLink(root, node, 0, 0, Pin.NONE);
  }

  public long cost(int link, int size) {
    return linkCost[link * sizes() + size];
  }

  /** What the link earns, less what it costs to run. */
  public long profit(int link, int size) {
    return linkProfit[link * sizes() + size];
  }

  int nodes() {
    return nodeCost.length;
  }

  int sizes() {
    return capacities.length;
  }

  Pin pin(int link) {
    return linkPin[link];
  }

  /** A link's first end for the side 0, and its second for 1. */
  int end(int link, int side) {
    return ends[2 * link + side];
  }

  /** The end of a link that is not this one. */
  int opposite(int link, int end) {
    return ends[2 * link] ^ ends[2 * link + 1] ^ end;
  }

  /** Whether a plan may hold the link and both its ends. */
  boolean isAllowed(int link) {
    return linkPin[link] != Pin.FORBIDDEN
        && nodePin[end(link, 0)] != Pin.FORBIDDEN
        && nodePin[end(link, 1)] != Pin.FORBIDDEN;
  }

  /**
   * The most that a plan could earn or lose, and the most that it could cost.
   *
   * @throws SizingException if the difference of two plans' totals could overflow
   */
  double[] greatestTotals() {
    double profit = 0;
    double cost = 0;
    for (int v = 0; v < nodes(); v++) {
      profit += Math.abs((double) nodeProfit[v]);
      cost += (double) nodeCost[v];
    }
    for (int link = 0; link < links; link++) {
      long mostProfit = 0;
      long mostCost = 0;
      for (int size = 0; size < sizes(); size++) {
        mostProfit = Math.max(mostProfit, Math.abs(profit(link, size)));
        mostCost = Math.max(mostCost, cost(link, size));
      }
      profit += (double) mostProfit;
      cost += (double) mostCost;
    }
    if (Math.max(profit, cost) > Limits.TOTAL / 2.0) {
      throw new SizingException(SizingException.Reason.AMOUNTS_TOO_LARGE, root);
    }
    return new double[] {profit, cost};
  }
}
