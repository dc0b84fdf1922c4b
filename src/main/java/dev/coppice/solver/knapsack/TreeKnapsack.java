package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import dev.coppice.solver.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tree knapsack problem: the plan with the most profit within a budget, or the cheapest plan
 * that reaches a target. A plan holds the root, and the parent of each of its nodes.
 *
 * <p>Say the root costs 1, and its three children earn 7 for 6, 5 for 5 and 5 for 5. For a budget
 * of 11 the frontier takes the first child and stops at a profit of 7. The other two earn 10.
 *
 * <p>The problem is NP-hard, but few nodes are ever in doubt. The {@link Crossing} of the frontier
 * and the limit gives a bound, a {@link Relaxation} fixes most nodes, and a {@link ParetoSearch}
 * decides the others. A {@link Subproblem} that is too hard for that is split in two. Work is
 * counted, and when it is spent the result is the best plan found, with a bound that still holds.
 * Threads may share an instance.
 */
public final class TreeKnapsack {
  /** The usual allowance of work: so much for any tree, and so much for each node. */
  private static final long WORK = 100_000_000;

  private static final long WORK_PER_NODE = 100;

  private final ReducedTree tree;

  /** Which of several equal plans is chosen depends on how the nodes are numbered. */
  public TreeKnapsack(Tree tree) {
    this(tree, IntStream.range(0, tree.size()).toArray());
  }

  /** Which of several equal plans is chosen depends only on this order of siblings. */
  public TreeKnapsack(Tree tree, Comparator<Integer> siblings) {
    this(tree, breadthFirst(tree, siblings));
  }

  private TreeKnapsack(Tree whole, int[] order) {
    ReducedTree copy = ReducedTree.of(whole, order);
    tree = Objects.requireNonNull(copy.reduce(new byte[order.length], Long.MAX_VALUE));
  }

  /** What a question about a tree of this size is allowed, unless the caller has less to spare. */
  public static Work usualWork(int nodes) {
    return new Work(WORK + WORK_PER_NODE * nodes);
  }

  /** The totals of the cheapest plan that earns the most. */
  public Rate richest() {
    return new Rate(Arrays.stream(tree.profit).sum(), Arrays.stream(tree.cost).sum());
  }

  /**
   * The best plan for a limit, or null if no plan keeps to it. Of plans with equal profit within a
   * budget it is the cheapest, and of plans with equal cost for a target it is the richest. It is
   * never worse than the frontier's plan, however little work there is.
   */
  public @Nullable Selection solve(Limit limit, Work work) {
    Selection found = beat(limit, Limit.NO_SCORE, work.part(work.left() / 8 * 7));
    if (found == null) {
      return null;
    }
    Limit tieBreak = limit.tieBreak(found.totals());
    Selection better = beat(tieBreak, tieBreak.score(found.totals()), work);
    return better == null ? found : better.withBound(found.bound());
  }

  /** The best plan found that scores more than this, if any. Ties fall as they may. */
  public @Nullable Selection beat(Limit limit, long score, Work work) {
    Incumbent best = new Incumbent(limit, score);
    boolean[] rootAlone = new boolean[tree.size()];
    rootAlone[0] = true;
    best.offer(tree, rootAlone);
    boolean[] all = new boolean[tree.size()];
    Arrays.fill(all, true);
    if (limit.score(tree.totals(limit.isBudget() ? rootAlone : all)) == Limit.NO_SCORE) {
      return null;
    }
    best.offer(tree, all);
    PriorityQueue<Subproblem> open =
        new PriorityQueue<>(Comparator.comparingLong(Subproblem::bound).reversed());
    Subproblem whole = Subproblem.open(tree, new byte[tree.size()], Long.MAX_VALUE, best, work);
    if (whole != null) {
      open.add(whole);
    }
    while (!open.isEmpty() && open.element().bound() > best.score() && !work.isSpent()) {
      open.addAll(open.remove().step());
    }
    return best.selection(open.isEmpty() ? Limit.NO_SCORE : open.element().bound());
  }

  private static int[] breadthFirst(Tree tree, Comparator<Integer> siblings) {
    int n = tree.size();
    int[] firstChild = new int[n];
    int[] next = new int[n];
    for (int v = n - 1; v > 0; v--) {
      next[v] = firstChild[tree.parent(v)];
      firstChild[tree.parent(v)] = v;
    }
    Integer[] order = new Integer[n];
    order[0] = 0;
    for (int at = 0, count = 1; at < n; at++) {
      int from = count;
      for (int child = firstChild[order[at]]; child != 0; child = next[child]) {
        order[count++] = child;
      }
      Arrays.sort(order, from, count, siblings);
    }
    return Arrays.stream(order).mapToInt(v -> v).toArray();
  }
}
