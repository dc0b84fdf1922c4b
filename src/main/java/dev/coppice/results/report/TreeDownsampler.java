package dev.coppice.results.report;

import dev.coppice.planning.SolvedTree;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the nodes to draw, in O(n). A small tree is drawn whole. A large one is cut into patches
 * of about equal size, whether it is deep, wide or bushy. One node stands for a patch's part in the
 * plan, and one for its pruned part. The forks between patches are drawn too, so the picture keeps
 * the tree's shape, and so is a small plan, which would otherwise vanish.
 */
final class TreeDownsampler {
  private static final int PATCHES = 1000;
  private static final int WHOLE_PLAN_NODES = 4000;

  private final SolvedTree solved;
  private final IntPredicate inPlan;

  /** How many nodes each one stands for, or 0 if it is not drawn. */
  private final int[] weight;

  private final int[] drawnAs;

  TreeDownsampler(SolvedTree solved, IntPredicate inPlan, int wholeNodes) {
    this.inPlan = inPlan;
    this.solved = solved;
    int n = solved.nodes().size();
    weight = new int[n];
    drawnAs = IntStream.range(0, n).toArray();
    Arrays.fill(weight, 1);
    if (n > wholeNodes) {
      cut(n / PATCHES + 1, IntStream.range(0, n).filter(inPlan).count() <= WHOLE_PLAN_NODES);
      splitAtThePlan();
    }
  }

  /** The drawn nodes, parents first. */
  int[] drawn() {
    return IntStream.range(0, weight.length).filter(v -> weight[v] > 0).toArray();
  }

  int weight(int node) {
    return weight[node];
  }

  /** The drawn node that stands for this one. */
  int drawnAs(int node) {
    return drawnAs[node];
  }

  /** The nearest drawn ancestor, or -1 for the root. */
  int above(int node) {
    int v = solved.parentOf(node);
    while (v > 0 && weight[v] == 0) {
      v = solved.parentOf(v);
    }
    return v;
  }

  private void cut(int patch, boolean wholePlan) {
    int n = weight.length;
    int[] drawnBranches = new int[n];
    // The children that each node has absorbed so far, as linked lists that end in 0.
    int[] firstAbsorbed = new int[n];
    int[] nextAbsorbed = new int[n];
    for (int v = n - 1; v > 0; v--) {
      int parent = solved.parentOf(v);
      boolean draw = weight[v] >= patch || drawnBranches[v] > 1 || (wholePlan && inPlan.test(v));
      if (!draw && weight[parent] + weight[v] > patch) {
        // The parent is full, so this child takes over the siblings gathered there.
        for (int s = firstAbsorbed[parent]; s != 0; s = nextAbsorbed[s]) {
          drawnAs[s] = v;
        }
        firstAbsorbed[parent] = 0;
        weight[v] += weight[parent] - 1;
        weight[parent] = 1;
        draw = true;
      }
      if (!draw) {
        weight[parent] += weight[v];
        weight[v] = 0;
        drawnAs[v] = parent;
        nextAbsorbed[v] = firstAbsorbed[parent];
        firstAbsorbed[parent] = v;
      }
      if (draw || drawnBranches[v] > 0) {
        drawnBranches[parent]++;
      }
    }
    // So far a node points at its parent or at a drawn sibling, and parents come first.
    for (int v = 1; v < n; v++) {
      drawnAs[v] = drawnAs[drawnAs[v]];
    }
  }

  /** Plans end near the leaves, so a patch shown by its top alone would look wholly built. */
  private void splitAtThePlan() {
    int[] otherSide = new int[weight.length];
    for (int v = 1; v < weight.length; v++) {
      int top = drawnAs[v];
      if (inPlan.test(v) != inPlan.test(top)) {
        if (otherSide[top] == 0) {
          otherSide[top] = v;
        }
        drawnAs[v] = otherSide[top];
        weight[top]--;
        weight[otherSide[top]]++;
      }
    }
  }
}
