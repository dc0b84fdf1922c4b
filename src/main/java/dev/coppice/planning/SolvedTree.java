package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fixed, non-empty tree and its plan, solved by a static algorithm. Nodes are numbered by their
 * place in the list. It never changes, so threads may share it.
 */
@Internal
public final class SolvedTree {
  private final NodeList nodes;
  private final Objective objective;
  private final Tree unpinned;
  private final Tree tree;
  private final Plan plan;
  final int[] parent;
  final byte[] pins;
  final @Nullable Rate hurdle;

  /** Takes a valid tree, with parents before their children. */
  public SolvedTree(List<Node> nodes, Objective objective, Algorithm algorithm) {
    this(nodes, objective, objective.hurdleRate(), algorithm, null);
  }

  /**
   * The same with a hurdle that may be finer than the objective's six places.
   *
   * @param given a plan that was chosen elsewhere, or null. The tree's phases then end at that
   *     plan.
   */
  public SolvedTree(
      List<Node> nodes,
      Objective objective,
      @Nullable Rate hurdle,
      Algorithm algorithm,
      @Nullable IntPredicate given) {
    this.nodes = NodeList.of(nodes);
    this.hurdle = hurdle;
    this.objective = Objective.of(objective.hurdleRate());
    parent = this.nodes.parents();
    pins = this.nodes.pins();
    unpinned = new Tree(parent, this.nodes.profits(), this.nodes.costs());
    if (given != null) {
      byte[] atMost = pins.clone();
      byte[] exactly = new byte[pins.length];
      for (int v = 0; v < pins.length; v++) {
        atMost[v] = given.test(v) ? pins[v] : Pins.FORBIDDEN;
        exactly[v] = given.test(v) ? Pins.REQUIRED : Pins.FORBIDDEN;
      }
      tree = unpinned.pinned(atMost);
      plan = Decision.hurdle(unpinned.pinned(exactly), new Rate(0, 1));
      return;
    }
    tree = Arrays.equals(pins, new byte[pins.length]) ? unpinned : unpinned.pinned(pins);
    plan = hurdle == null ? algorithm.solve(tree) : Decision.hurdle(tree, hurdle);
  }

  public NodeList nodes() {
    return nodes;
  }

  public Objective objective() {
    return objective;
  }

  /** A node's number, or -1 if there is none with this id. */
  public int indexOf(String id) {
    return nodes.numberOf(id);
  }

  /** A node's number. Throws {@link Unanswerable} if there is none with this id. */
  public int numberOf(String id) {
    int v = indexOf(id);
    if (v < 0) {
      throw new Unanswerable(
          "The network has no node " + Text.quote(id) + ". Check the id: case and spaces count.");
    }
    return v;
  }

  /** The number of a node's parent, or -1 for the root. */
  public int parentOf(int node) {
    return parent[node];
  }

  public boolean inPlan(int node) {
    return plan.contains(node);
  }

  /** The plan, with all its ids. */
  public Solution solution() {
    Rate totals = plan.totals();
    return new Solution(
        objective,
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        plan.size(),
        nodes.size(),
        ids(plan::contains));
  }

  /** The number of nodes in the plan. */
  public int planSize() {
    return plan.size();
  }

  /** The profit and cost of the plan. */
  public Rate totals() {
    return plan.totals();
  }

  /** The profit and cost of the best plan at an exact hurdle, whatever the tree's objective. */
  public Rate totalsAt(Rate rate) {
    return Decision.hurdle(tree, rate).totals();
  }

  /** At most {@code count} of the chosen nodes, by falling profit and then by id. */
  public List<Node> mostProfitable(IntPredicate chosen, int count) {
    Comparator<Integer> order =
        (a, b) ->
            nodes.profit(a) == nodes.profit(b)
                ? nodes.compareIds(a, b)
                : Long.compare(nodes.profit(b), nodes.profit(a));
    PriorityQueue<Integer> best = new PriorityQueue<>(order.reversed());
    for (int v = 0; v < nodes.size() && count > 0; v++) {
      if (chosen.test(v) && (best.size() < count || order.compare(v, best.element()) < 0)) {
        best.add(v);
        if (best.size() > count) {
          best.remove();
        }
      }
    }
    return best.stream().sorted(order).map(nodes::get).toList();
  }

  /** The ids of this plan that another's lacks, sorted. */
  List<String> plannedBeyond(SolvedTree other) {
    return ids(
        v -> {
          int there = inPlan(v) ? other.indexOf(nodes.id(v)) : -1;
          return inPlan(v) && (there < 0 || !other.inPlan(there));
        });
  }

  Tree tree() {
    return tree;
  }

  /** The tree with one more pin. */
  Tree treeWith(int node, byte pin) {
    byte[] more = pins.clone();
    more[node] = pin;
    return unpinned.pinned(more);
  }

  List<String> ids(IntPredicate chosen) {
    return IntStream.range(0, nodes.size())
        .filter(chosen)
        .mapToObj(nodes::id)
        .sorted(Text.ORDER)
        .toList();
  }
}
