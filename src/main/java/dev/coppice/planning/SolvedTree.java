package dev.coppice.planning;

import dev.coppice.network.Objective;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fixed, non-empty tree and its plan, solved by a static algorithm. Nodes are numbered by their
 * place in the list. It never changes, so threads may share it.
 */
public final class SolvedTree {
  private final List<Node> nodes;
  private final Map<String, Integer> indexes;
  private final Objective objective;
  private final Tree unpinned;
  private final Tree tree;
  private final Plan plan;
  final int[] parent;
  final byte[] pins;
  final @Nullable Rate hurdle;

  /** Takes a valid tree, with parents before their children. */
  public SolvedTree(List<Node> nodes, Objective objective, Algorithm algorithm) {
    int n = nodes.size();
    this.nodes = nodes;
    this.hurdle = objective.hurdleRate();
    this.objective = Objective.of(hurdle);
    indexes = new HashMap<>(2 * n);
    parent = new int[n];
    pins = new byte[n];
    long[] profit = new long[n];
    long[] cost = new long[n];
    for (int v = 0; v < n; v++) {
      Node node = nodes.get(v);
      indexes.put(node.id(), v);
      parent[v] = v == 0 ? -1 : indexOf(Objects.requireNonNull(node.parentId()));
      pins[v] = node.pin().code();
      profit[v] = node.profit();
      cost[v] = node.cost();
    }
    unpinned = new Tree(parent, profit, cost);
    tree = unpinned.pinned(pins);
    plan = hurdle == null ? algorithm.solve(tree) : Decision.hurdle(tree, hurdle);
  }

  public List<Node> nodes() {
    return nodes;
  }

  public Objective objective() {
    return objective;
  }

  /** A node's number, or -1 if there is none with this id. */
  public int indexOf(String id) {
    return indexes.getOrDefault(id, -1);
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

  Rate totals() {
    return plan.totals();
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
        .mapToObj(v -> nodes.get(v).id())
        .sorted(Text.ORDER)
        .toList();
  }
}
