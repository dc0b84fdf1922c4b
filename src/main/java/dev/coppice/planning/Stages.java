package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A roll-out cut into stages. The nodes are put in a {@link StageOrder}, and a stage is a run of
 * that order, so it builds only on itself and on earlier stages. Threads may share it.
 */
@Internal
public final class Stages {
  private final Frontier frontier;
  private final StageOrder order;
  private final @Nullable Long budget;
  private final boolean filled;

  /** Stage s holds the places from {@code ends[s - 1]} up to {@code ends[s]}. */
  private final int[] ends;

  private final int[] stageOf;

  private Stages(
      Rollout rollout, StageOrder order, IntList cuts, @Nullable Long budget, boolean filled) {
    this.frontier = rollout.frontier();
    this.order = order;
    this.budget = budget;
    this.filled = filled;
    ends =
        IntStream.concat(
                IntStream.range(0, cuts.size()).map(cuts::get), IntStream.of(0, order.size))
            .sorted()
            .distinct()
            .toArray();
    stageOf = new int[order.nodes.size()];
    for (int stage = 1; stage < ends.length; stage++) {
      for (int at = ends[stage - 1]; at < ends[stage]; at++) {
        stageOf[order.node[at]] = stage;
      }
    }
  }

  /**
   * Stages that each cost at most a budget in millionths, in O(n log n). A phase that fits a stage
   * is never split. One that does not is split at the frontier's steps, and a step that still does
   * not between nodes. What earns nothing starts a stage of its own.
   *
   * @throws Unanswerable if the budget is not above zero
   */
  public static Stages within(Rollout rollout, long budget) {
    if (budget <= 0) {
      throw new Unanswerable(
          "A stage budget of " + Amounts.format(budget) + " buys nothing. Give one above zero.");
    }
    StageOrder order = new StageOrder(rollout, StageOrder.alongFrontier(rollout));
    return new Stages(rollout, order, new Packing(order, budget).cuts(rollout), budget, false);
  }

  /**
   * Stages that spend their budget as well as they can. The best choice for one stage may spoil the
   * next, so this tries each {@link StageFilling.Method} beside the stages {@link #within} the
   * budget, and keeps those with the most profit summed over the years.
   *
   * @throws Unanswerable if the budget is not above zero
   */
  public static Stages filled(Rollout rollout, long budget) {
    Stages plain = within(rollout, budget);
    IntList plainCuts = new IntList();
    Arrays.stream(plain.ends).forEach(plainCuts::add);
    Stages best = new Stages(rollout, plain.order, plainCuts, budget, true);
    for (StageFilling.Method method : StageFilling.Method.values()) {
      Work work = TreeKnapsack.usualWork(plain.order.size);
      StageFilling filling =
          new StageFilling(rollout.solved(), plain.order, plain.ends, budget, method, work);
      Stages other =
          new Stages(
              rollout, new StageOrder(rollout, filling.nodes()), filling.cuts(), budget, true);
      best = other.profitPutOff().compareTo(best.profitPutOff()) < 0 ? other : best;
    }
    return best;
  }

  /**
   * For an overview: a plan, then the later steps of the frontier that earn, in at most so many
   * stages of about equal cost, and then the rest.
   */
  public static Stages after(Rollout rollout, IntPredicate plan, int most) {
    int[] along = StageOrder.alongFrontier(rollout);
    int[] planned = Arrays.stream(along).filter(plan).toArray();
    StageOrder order =
        new StageOrder(
            rollout,
            IntStream.concat(Arrays.stream(planned), Arrays.stream(along).filter(plan.negate()))
                .toArray());
    int[] stepEnds =
        Arrays.stream(order.stepEnd, 0, rollout.lastEarningStep() + 1)
            .filter(end -> end > planned.length)
            .distinct()
            .toArray();
    IntList cuts = new IntList();
    int from = planned.length;
    cuts.add(from);
    for (int at = 0, last = stepEnds.length - 1; at <= last; at++) {
      int left = most + 1 - cuts.size();
      long share = order.cost(from, stepEnds[last]) / left;
      if (last - at < left || order.cost(from, stepEnds[at]) >= share) {
        from = stepEnds[at];
        cuts.add(from);
      }
    }
    return new Stages(rollout, order, cuts, null, false);
  }

  public int count() {
    return ends.length - 1;
  }

  /** How many stages there are before the first that adds only phases which earn nothing. */
  public int earning() {
    return (int) Arrays.stream(ends, 0, count()).filter(start -> start < order.earningEnd).count();
  }

  /** What a stage may cost, in millionths, or null for an overview. */
  public @Nullable Long budget() {
    return budget;
  }

  /** A node's stage, or 0 if no hurdle lets it in. */
  public int stageOf(int node) {
    return stageOf[node];
  }

  public boolean isOverBudget(int stage) {
    return budget != null && order.cost(ends[stage - 1], ends[stage]) > budget;
  }

  public boolean isOnFrontier(int stage) {
    int found = Arrays.binarySearch(order.stepEnd, ends[stage]);
    if (found < 0) {
      return false;
    }
    // Out of the frontier's order, several steps can end together, and later ones may have begun.
    while (found + 1 < order.stepEnd.length && order.stepEnd[found + 1] == ends[stage]) {
      found++;
    }
    return frontier.totals(found).equals(order.totals(0, ends[stage]));
  }

  /**
   * The profit of all that earns and is built by the end of a stage, which may be past the last.
   */
  public long profitAfter(int stage) {
    return order.totals(0, Math.min(order.earningEnd, ends[Math.min(stage, count())])).profit();
  }

  /** Whether they are {@link #filled}. */
  public boolean isFilled() {
    return filled;
  }

  /**
   * The profit of each earning stage times the stages that it waits. All roll-outs end with the
   * same profit, so the one that puts off least earns most over any span of years that holds them
   * all.
   */
  private BigInteger profitPutOff() {
    BigInteger sum = BigInteger.ZERO;
    for (int stage = earning(); stage > 1; stage--) {
      sum =
          sum.add(
              ExactArithmetic.times(
                  order.totals(ends[stage - 1], ends[stage]).profit(), stage - 1));
    }
    return sum;
  }

  /** Each stage is made as it is asked for. */
  public Stream<Stage> all() {
    return IntStream.rangeClosed(1, count()).mapToObj(this::stage);
  }

  /** From 1 to {@link #count}. */
  public Stage stage(int stage) {
    Rate totals = order.totals(0, ends[stage]);
    Rate own = order.totals(ends[stage - 1], ends[stage]);
    return new Stage(
        stage,
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        ends[stage],
        Amounts.format(own.profit()),
        Amounts.format(own.cost()),
        Amounts.ratio(own),
        Arrays.stream(order.node, ends[stage - 1], ends[stage])
            .mapToObj(order.nodes::id)
            .sorted(Text.ORDER)
            .toList(),
        isOverBudget(stage),
        isOnFrontier(stage));
  }

  /** Fills one stage after another. */
  private static final class Packing {
    private final StageOrder order;
    private final long budget;
    private final IntList cuts = new IntList();
    private int stageStart;
    private int placed;

    Packing(StageOrder order, long budget) {
      this.order = order;
      this.budget = budget;
    }

    IntList cuts(Rollout rollout) {
      int firstPhaseEnd = rollout.frontier().bestRatioStep();
      int step = offer(order.stepEnd[firstPhaseEnd]) ? firstPhaseEnd + 1 : 0;
      for (; step < order.stepEnd.length; step++) {
        if (placed == order.earningEnd) {
          startStage();
        }
        if (!offer(order.stepEnd[step])) {
          while (placed < order.stepEnd[step]) {
            place(placed + 1);
          }
        }
      }
      return cuts;
    }

    /** Places all up to an end in one stage, if one stage can hold it. */
    private boolean offer(int end) {
      boolean fits = order.cost(placed, end) <= budget;
      if (fits) {
        place(end);
      }
      return fits;
    }

    /** What costs nothing stays with the node that it follows, even if that is over the budget. */
    private void place(int end) {
      if (order.cost(placed, end) > 0 && order.cost(stageStart, end) > budget) {
        startStage();
      }
      placed = end;
    }

    private void startStage() {
      stageStart = placed;
      cuts.add(placed);
    }
  }
}
