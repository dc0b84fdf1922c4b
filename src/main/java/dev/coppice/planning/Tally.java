package dev.coppice.planning;

import static dev.coppice.planning.Measures.NONE;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.solver.Rate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds up the nodes of a plan, of a phase or of a stage. Each node may be added once. */
@Internal
public final class Tally {
  /** The sums over all nodes, over those of one size, or over those of one plant. */
  private static final class Sums {
    int customers;
    int drawing;
    long cost;
    double length;
    long load;
  }

  private final Measures measures;
  private final @Nullable Discounting discounting;
  private final Sums all = new Sums();
  private final Map<Integer, Sums> bySize = new TreeMap<>();
  private final Map<Integer, Sums> byPlant = new TreeMap<>();
  private int nodes;
  private long profit;
  private long runningCost;

  public Tally(Measures measures, @Nullable Discounting discounting) {
    this.measures = measures;
    this.discounting = discounting;
  }

  public Tally addAll(IntPredicate chosen) {
    IntStream.range(0, measures.nodes().size()).filter(chosen).forEach(this::add);
    return this;
  }

  /** Takes ids of the tree. */
  public Tally addAll(Collection<String> ids) {
    ids.forEach(id -> add(measures.nodes().numberOf(id)));
    return this;
  }

  public void add(int node) {
    nodes++;
    profit += measures.nodes().profit(node);
    runningCost += measures.runningCost(node);
    add(all, node, measures.nodes().cost(node));
    if (measures.size(node) != NONE) {
      add(
          bySize.computeIfAbsent(measures.size(node), size -> new Sums()),
          node,
          measures.linkCost(node));
    }
    if (measures.plant(node) != NONE) {
      add(byPlant.computeIfAbsent(measures.plant(node), plant -> new Sums()), node, 0);
    }
  }

  /** Whether its {@link #costing} says anything. */
  public boolean knowsMore() {
    return measures.hasLengths()
        || measures.hasLoads()
        || measures.listsPlants()
        || discounting != null;
  }

  public int nodes() {
    return nodes;
  }

  public int customers() {
    return all.customers;
  }

  public Rate totals() {
    return new Rate(profit, all.cost);
  }

  /** What the profit is net of. */
  public long runningCost() {
    return runningCost;
  }

  public @Nullable Quantities quantities() {
    return measures.hasLengths() || measures.hasLoads()
        ? new Quantities(all.customers, length(all), load(all.load))
        : null;
  }

  public Costing costing() {
    return new Costing(
        quantities(),
        discounting == null ? null : discounting.value(profit, all.cost),
        measures.sizes().isEmpty() ? null : materials(),
        measures.listsPlants() ? plants() : null);
  }

  private void add(Sums sums, int node, long cost) {
    sums.customers += measures.isCustomer(node) ? 1 : 0;
    sums.drawing += measures.drawsLoad(node) ? 1 : 0;
    sums.cost += cost;
    sums.length += (double) Math.max(0, measures.length(node));
    sums.load += measures.load(node);
  }

  private List<Material> materials() {
    return bySize.entrySet().stream()
        .filter(
            entry ->
                entry.getValue().cost > 0 || entry.getValue().length > 0 || !measures.hasLengths())
        .map(
            entry ->
                new Material(
                    measures.sizes().get(entry.getKey()),
                    length(entry.getValue()),
                    Amounts.format(entry.getValue().cost)))
        .toList();
  }

  /** A plant that is free and serves nobody is in every plan, but is not used. */
  private List<PlantUse> plants() {
    return byPlant.entrySet().stream()
        .filter(entry -> entry.getValue().drawing > 0 || measures.nodes().cost(entry.getKey()) > 0)
        .map(
            entry ->
                new PlantUse(
                    measures.nodes().id(entry.getKey()),
                    Amounts.format(measures.nodes().cost(entry.getKey())),
                    entry.getValue().customers,
                    load(measures.designLoad(entry.getValue().load, entry.getValue().drawing))))
        .toList();
  }

  private @Nullable Double length(Sums sums) {
    return measures.hasLengths() ? Double.valueOf(sums.length / Amounts.ONE) : null;
  }

  private @Nullable Double load(long millionths) {
    return measures.hasLoads() ? Double.valueOf((double) millionths / Amounts.ONE) : null;
  }
}
