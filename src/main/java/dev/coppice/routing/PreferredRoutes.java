package dev.coppice.routing;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Moves a tree back to preferred routes wherever they are as good.
 *
 * <p>The nodes whose parents differ fall into connected groups. Each group is switched back on
 * trial, and stays so if the plan loses nothing, no more nodes end up beneath a forbidden one, and
 * the later phases lose next to nothing. A trial recomputes only the paths from the group to the
 * root, so it costs the group's size plus the tree's depth, for each rate.
 */
final class PreferredRoutes {
  /** The later phases may lose this share of what the switched links cost, at each rate. */
  private static final double LATER_LOSS = 0.05;

  /** More than the rounding of {@link Weights} can add up to, besides one for each node. */
  private static final long ROUNDING = 256;

  private static final int PASSES = 3;

  private final Mesh mesh;
  private final int[] tree;
  private final int[] preferred;

  /** The plan's rate first, and then those of the later phases. */
  private final double[] rates;

  private final Weights[] weights;

  /** By rate and node, what the best pruning of the node's children is worth. */
  private final long[][] gainBelow;

  private final int[] requiredBelow;
  private final int[] allowedBelow;

  /** How many forbidden nodes have a required one at or beneath them. */
  private int clashes;

  private final int[] mark;
  private final int[] openChildren;
  private int trial;

  private PreferredRoutes(Mesh mesh, int[] tree, int[] preferred, double[] rates, double size) {
    this.mesh = mesh;
    this.tree = tree;
    this.preferred = preferred;
    this.rates = rates;
    weights = new Weights[rates.length];
    Arrays.setAll(weights, k -> new Weights(mesh, rates[k], size));
    gainBelow = new long[rates.length][mesh.nodes()];
    requiredBelow = new int[mesh.nodes()];
    allowedBelow = new int[mesh.nodes()];
    mark = new int[mesh.nodes()];
    openChildren = new int[mesh.nodes()];
    int[] order = mesh.arcs.topDown(tree);
    for (int i = order.length - 1; i > 0; i--) {
      count(order[i], 1);
    }
  }

  /** Takes a whole tree, and the preferred arc into each node that has one. */
  static int[] apply(Mesh mesh, int[] tree, int[] preferred, TreePlan plan, double[] laterRates) {
    double[] rates = new double[laterRates.length + 1];
    rates[0] = plan.rate();
    System.arraycopy(laterRates, 0, rates, 1, laterRates.length);
    PreferredRoutes routes =
        new PreferredRoutes(mesh, tree.clone(), preferred, rates, plan.magnitude());
    // One switch may open the way for another, and some are only as good together.
    boolean switched = true;
    for (int pass = 0; pass < PASSES && switched; pass++) {
      switched = false;
      for (int[] group : routes.groups()) {
        switched |= routes.trySwitch(group);
      }
    }
    routes.trySwitch(routes.groups().stream().flatMapToInt(Arrays::stream).toArray());
    return routes.tree;
  }

  private boolean differs(int v) {
    return preferred[v] != NONE && preferred[v] != tree[v];
  }

  private List<int[]> groups() {
    List<int[]> groups = new ArrayList<>();
    boolean[] grouped = new boolean[mesh.nodes()];
    for (int start = 1; start < mesh.nodes(); start++) {
      if (grouped[start] || !differs(start)) {
        continue;
      }
      IntList group = new IntList();
      group.add(start);
      grouped[start] = true;
      for (int at = 0; at < group.size(); at++) {
        int v = group.get(at);
        for (int i = 0; i < mesh.arcs.degree(v); i++) {
          int arc = mesh.arcs.leaving(v, i);
          int u = mesh.arcs.head(arc);
          if (!grouped[u] && differs(u) && (isInEither(arc) || isInEither(arc ^ 1))) {
            grouped[u] = true;
            group.add(u);
          }
        }
      }
      groups.add(IntStream.range(0, group.size()).map(group::get).toArray());
    }
    return groups;
  }

  private boolean isInEither(int arc) {
    return tree[mesh.arcs.head(arc)] == arc || preferred[mesh.arcs.head(arc)] == arc;
  }

  private boolean trySwitch(int[] group) {
    int[] affected = affectedBy(group);
    int[] current = Arrays.stream(group).map(v -> tree[v]).toArray();
    int[] wanted = Arrays.stream(group).map(v -> preferred[v]).toArray();
    int[] currentOrder = bottomUp(affected);
    assign(group, wanted);
    int[] wantedOrder = bottomUp(affected);
    assign(group, current);
    if (wantedOrder.length < affected.length) {
      return false;
    }
    long[] before = Arrays.stream(gainBelow).mapToLong(gain -> gain[0]).toArray();
    int allowedBefore = allowedBelow[0];
    replace(group, wanted, currentOrder, wantedOrder);
    if (clashes == 0 && allowedBelow[0] >= allowedBefore && isAsGood(before, current)) {
      return true;
    }
    replace(group, current, wantedOrder, currentOrder);
    return false;
  }

  private boolean isAsGood(long[] before, int[] replacedArcs) {
    double cost = Arrays.stream(replacedArcs).mapToDouble(arc -> (double) mesh.costBy(arc)).sum();
    for (int k = 0; k < rates.length; k++) {
      long allowed = k == 0 ? 0 : weights[k].weightOf(LATER_LOSS * rates[k] * cost);
      if (before[k] - gainBelow[k][0] - ROUNDING - replacedArcs.length > allowed) {
        return false;
      }
    }
    return true;
  }

  /** The group and its ancestors before and after the switch, without the root. */
  private int[] affectedBy(int[] group) {
    mark[0] = ++trial;
    IntStream.Builder affected = IntStream.builder();
    for (int member : group) {
      for (int start : new int[] {member, mesh.arcs.tail(preferred[member])}) {
        for (int v = start; mark[v] != trial; v = parent(v)) {
          mark[v] = trial;
          affected.add(v);
        }
      }
    }
    return affected.build().toArray();
  }

  /** Children before parents. Nodes on a cycle are left out. */
  private int[] bottomUp(int[] nodes) {
    for (int v : nodes) {
      openChildren[v] = 0;
    }
    for (int v : nodes) {
      openChildren[parent(v)]++;
    }
    IntStream.Builder order = IntStream.builder();
    for (int leaf : nodes) {
      for (int v = leaf; v != 0 && openChildren[v] == 0; v = parent(v)) {
        order.add(v);
        openChildren[v] = NONE;
        openChildren[parent(v)]--;
      }
    }
    return order.build().toArray();
  }

  private void replace(int[] group, int[] arcs, int[] orderBefore, int[] orderAfter) {
    for (int i = orderBefore.length - 1; i >= 0; i--) {
      count(orderBefore[i], -1);
    }
    assign(group, arcs);
    for (int v : orderAfter) {
      count(v, 1);
    }
  }

  private void assign(int[] group, int[] arcs) {
    for (int i = 0; i < group.length; i++) {
      tree[group[i]] = arcs[i];
    }
  }

  /** Adds a node's branch to its parent's sums, or with the sign -1 takes it out. */
  private void count(int v, int sign) {
    int parent = parent(v);
    int required = requiredBelow[v] + (mesh.nodePin[v] == Pins.REQUIRED ? 1 : 0);
    requiredBelow[parent] += sign * required;
    if (!mesh.isAllowed(tree[v])) {
      clashes += required > 0 ? sign : 0;
      return;
    }
    allowedBelow[parent] += sign * (allowedBelow[v] + 1);
    for (int k = 0; k < rates.length; k++) {
      long gain = gainBelow[k][v] + weights[k].by(tree[v]);
      gainBelow[k][parent] += required > 0 || gain > 0 ? sign * gain : 0;
    }
  }

  private int parent(int v) {
    return mesh.arcs.tail(tree[v]);
  }
}
