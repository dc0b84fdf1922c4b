package dev.coppice.solver;

import java.util.Arrays;

/**
 * The optimal plans for all hurdle rates at once, in O(n log n).
 *
 * <p>Working upwards, each node absorbs the richest groups below it while they raise its ratio
 * (Horn's rule for scheduling under tree precedence, 1972). A group that is never absorbed enters
 * the plan as a whole, at its own ratio. Groups with equal ratios form one <em>step</em>, and steps
 * are numbered by falling rate. Step 0 is what no hurdle keeps out: the root, and whatever is free.
 */
public final class Frontier {
  /** The step of a node that no hurdle lets in. */
  public static final int NEVER = -1;

  private final int[] stepOf;
  private final long[] profitUpTo;
  private final long[] costUpTo;
  private final int steps;

  public Frontier(Tree tree) {
    int n = tree.size();
    GroupHeaps groups = new GroupHeaps(tree);
    int[] finite = new int[n];
    int count = 0;
    stepOf = new int[n];
    long freeProfit = tree.profit[0];
    for (int v = 1; v < n; v++) {
      if (groups.absorber(v) != 0) {
        continue;
      }
      if (groups.cost(v) > 0) {
        finite[count++] = v;
      } else if (groups.profit(v) >= 0) {
        freeProfit += groups.profit(v);
      } else {
        stepOf[v] = NEVER;
      }
    }
    int[] order = groups.byFallingRatio(Arrays.copyOf(finite, count));
    profitUpTo = new long[count + 1];
    costUpTo = new long[count + 1];
    profitUpTo[0] = freeProfit;
    costUpTo[0] = tree.cost[0];
    int step = 0;
    for (int i = 0; i < count; i++) {
      int v = order[i];
      if (i == 0 || groups.compare(order[i - 1], v) != 0) {
        step++;
        profitUpTo[step] = profitUpTo[step - 1];
        costUpTo[step] = costUpTo[step - 1];
      }
      profitUpTo[step] += groups.profit(v);
      costUpTo[step] += groups.cost(v);
      stepOf[v] = step;
    }
    steps = step + 1;
    for (int v = 1; v < n; v++) {
      if (groups.absorber(v) != 0) {
        stepOf[v] = stepOf[groups.absorber(v)];
      }
    }
  }

  public int steps() {
    return steps;
  }

  /** The step in which a node enters, or {@link #NEVER}. */
  public int stepOf(int node) {
    return stepOf[node];
  }

  /** The totals of the plan made of all steps up to this one. */
  public Rate totals(int step) {
    return new Rate(profitUpTo[step], costUpTo[step]);
  }

  /** The highest hurdle at which a step is in the plan, as its own profit over its own cost. */
  public Rate rate(int step) {
    if (step <= 0) {
      return step == 0 ? Rate.ALWAYS : Rate.NEVER;
    }
    return new Rate(profitUpTo[step] - profitUpTo[step - 1], costUpTo[step] - costUpTo[step - 1]);
  }

  /** The last step of the largest plan with the best ratio. */
  public int bestRatioStep() {
    int step = 0;
    while (step + 1 < steps && rate(step + 1).compareTo(totals(step)) >= 0) {
      step++;
    }
    return step;
  }
}
