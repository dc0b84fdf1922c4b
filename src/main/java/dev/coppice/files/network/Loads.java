package dev.coppice.files.network;

import dev.coppice.files.compact.LongArray;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The loads of a {@link PricedGraph}, and what its links cost at each size, all in millionths. The
 * graph itself has each link at the smallest size, with that size's running cost taken from its
 * profit. In a parent table, a link goes by the index of the node that it leads to.
 */
public final class Loads {
  final LongArray ofNodes = new LongArray();
  final LongArray ofLinks = new LongArray();

  /** For each link, one entry for each size. */
  final LongArray extraCosts = new LongArray();

  final LongArray runningCosts = new LongArray();
  List<String> sizes = List.of();
  long[] capacities = {Long.MAX_VALUE};
  double @Nullable [] shares;
  @Nullable Long supply;
  boolean hasLoads;
  boolean hasRunningCosts;
  boolean hasPlantCosts;

  Loads() {}

  public boolean hasLoads() {
    return hasLoads;
  }

  public boolean hasRunningCosts() {
    return hasRunningCosts;
  }

  public boolean hasPlantCosts() {
    return hasPlantCosts;
  }

  /** Whether the loads decide the plan, through sizes or a plant's capacity. */
  public boolean areLimited() {
    return !sizes.isEmpty() || supply != null;
  }

  /** The names of the sizes, by rising capacity. Empty without a catalogue. */
  public List<String> sizes() {
    return sizes;
  }

  /** Without a catalogue there is one size, which holds any load. */
  public long[] capacities() {
    return capacities.clone();
  }

  /** The most that each plant can supply, if there is a limit. */
  public @Nullable Long supply() {
    return supply;
  }

  public boolean hasDiversity() {
    return shares != null;
  }

  /** The share of the summed load that must be held for so many customers. */
  public double share(int customers) {
    return shares == null ? 1 : shares[customers];
  }

  public long ofNode(ParsedNode node) {
    return ofNodes.get(node.index);
  }

  /** The load in a link's own row, which is drawn at its far end. */
  public long ofLink(int link) {
    return ofLinks.get(link);
  }

  /** What a link costs beyond its cost at the smallest size. */
  public long extraCost(int link, int size) {
    return extraCosts.get(link * capacities.length + size);
  }

  public long runningCost(int link, int size) {
    return runningCosts.get(link * capacities.length + size);
  }
}
