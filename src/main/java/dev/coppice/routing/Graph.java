package dev.coppice.routing;

import dev.coppice.network.Pin;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Nodes and undirected links, with amounts in millionths. Routes depend on how the nodes are
 * numbered, but not on the order of the links or of their ends.
 */
public final class Graph {
  final int root;
  final long[] nodeProfit;
  final long[] nodeCost;
  final byte[] nodePin;

  /** Link i joins {@code ends[2i]} and {@code ends[2i + 1]}. */
  int[] ends = new int[0];

  long[] linkProfit = new long[0];
  long[] linkCost = new long[0];
  byte[] linkPin = new byte[0];
  int links;

  /** The links that {@link #addSource} made. */
  final BitSet sourceLinks = new BitSet();

  /** For each one-way link, the end that it leads to. */
  final Map<Integer, Integer> oneWayHeads = new HashMap<>();

  /** What {@link #adjust} adds, by the index into {@link #ends}. */
  final Map<Integer, Rate> adjustments = new HashMap<>();

  public Graph(int nodes, int root) {
    this.root = Objects.checkIndex(root, nodes);
    nodeProfit = new long[nodes];
    nodeCost = new long[nodes];
    nodePin = new byte[nodes];
  }

  /** Sets what a node has of its own, however it is reached. The root must cost above zero. */
  public void setNode(int node, long profit, long cost, Pin pin) {
    nodeProfit[node] = profit;
    nodeCost[node] = checked(cost);
    nodePin[node] = pin.code();
  }

  public void addCost(int node, long cost) {
    nodeCost[node] = checked(nodeCost[node] + Math.min(cost, Long.MAX_VALUE - nodeCost[node]));
  }

  /** Adds a link, and returns its number. Links may be parallel, or join a node to itself. */
  public int addLink(int a, int b, long cost, long profit, Pin pin) {
    if (links == linkCost.length) {
      int capacity = IntList.grown(links);
      ends = Arrays.copyOf(ends, 2 * capacity);
      linkProfit = Arrays.copyOf(linkProfit, capacity);
      linkCost = Arrays.copyOf(linkCost, capacity);
      linkPin = Arrays.copyOf(linkPin, capacity);
    }
    ends[2 * links] = Objects.checkIndex(Math.min(a, b), nodes());
    ends[2 * links + 1] = Objects.checkIndex(Math.max(a, b), nodes());
    linkProfit[links] = profit;
    linkCost[links] = checked(cost);
    linkPin[links] = pin.code();
    return links++;
  }

  /**
   * Adds a millionth or takes one off, for when a node is entered by a certain one of its links.
   */
  public void adjust(int link, int node, int profit, int cost) {
    if (profit != 0 || cost != 0) {
      adjustments.put(end(link, node), new Rate(profit, cost));
    }
  }

  /** The index into {@link #ends} of a link's end at a node. */
  int end(int link, int node) {
    return 2 * link + (ends[2 * link] == node ? 0 : 1);
  }

  /** Adds a free link from the root, by which the node always hangs, and returns its number. */
  public int addSource(int node) {
    int link = addLink(root, node, 0, 0, Pin.NONE);
    sourceLinks.set(link);
    return link;
  }

  /**
   * Lets trees follow a link only towards one of its ends. Its other end must have another way to
   * the root.
   */
  public void setOneWay(int link, int towards) {
    oneWayHeads.put(Objects.checkIndex(link, links), Objects.checkIndex(towards, nodes()));
  }

  int nodes() {
    return nodeCost.length;
  }

  /** The end of a link that is not this one. */
  int opposite(int link, int end) {
    return ends[2 * link] ^ ends[2 * link + 1] ^ end;
  }

  private static long checked(long cost) {
    if (cost < 0) {
      throw new IllegalArgumentException("a cost is below zero: " + cost);
    }
    return cost;
  }
}
