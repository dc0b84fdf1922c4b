package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.NodeList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What is known of a tree's nodes and their links beyond profit and cost. Nodes go by their place
 * in the tree's list, and loads, lengths and amounts are in millionths. The defaults are for a tree
 * of which nothing more is known.
 */
@Internal
public interface Measures {
  /** In place of a size or a plant. */
  int NONE = -1;

  NodeList nodes();

  /** Whether the customers are the buildings of a map. */
  default boolean isMap() {
    return false;
  }

  default boolean isCustomer(int node) {
    return nodes().profit(node) > 0;
  }

  /** Whether every link has a length. */
  default boolean hasLengths() {
    return false;
  }

  /** Of the node's link, in millionths of a metre; negative if it has no link or no length. */
  default long length(int node) {
    return NONE;
  }

  default boolean hasLoads() {
    return false;
  }

  /** The node's own. */
  default long load(int node) {
    return 0;
  }

  /** The share of the summed load that must be held for so many customers. */
  default double diversity(int customers) {
    return 1;
  }

  /** False if there is {@link #diversity}. */
  default boolean addsLoadsUp() {
    return true;
  }

  /** The names of the sizes, by rising capacity. */
  default List<String> sizes() {
    return List.of();
  }

  /** Of the node's link, if the sized plan builds it. */
  default int size(int node) {
    return NONE;
  }

  /** The part of the node's cost that is its link's, if that has a size. */
  default long linkCost(int node) {
    return 0;
  }

  /** What was taken from the node's profit for running its link. */
  default long runningCost(int node) {
    return 0;
  }

  /** Whether answers say which plant serves what. */
  default boolean listsPlants() {
    return false;
  }

  /** The plant that would serve the node, if plants are listed. */
  default int plant(int node) {
    return NONE;
  }

  /** Whether the diversity counts the node. */
  default boolean drawsLoad(int node) {
    return isCustomer(node) || load(node) > 0;
  }

  /** What a link or a plant must hold for so many customers with this summed load. */
  default long designLoad(long summed, int customers) {
    double share = diversity(customers);
    return share == 1 ? summed : Math.round(share * (double) summed);
  }

  /** The load that each link of a plan must hold. */
  default long[] linkLoads(IntPredicate plan) {
    int[] parent = nodes().parents();
    long[] loads = new long[parent.length];
    int[] customers = new int[parent.length];
    for (int v = parent.length - 1; v >= 0; v--) {
      if (plan.test(v)) {
        loads[v] += load(v);
        customers[v] += drawsLoad(v) ? 1 : 0;
        if (v > 0) {
          loads[parent[v]] += loads[v];
          customers[parent[v]] += customers[v];
        }
        loads[v] = designLoad(loads[v], customers[v]);
      }
    }
    return loads;
  }

  /** How many there are in the whole tree. */
  default int customers() {
    return (int) IntStream.range(0, nodes().size()).filter(this::isCustomer).count();
  }
}
