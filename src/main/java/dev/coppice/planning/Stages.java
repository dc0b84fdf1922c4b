package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.Text;
import dev.coppice.solver.BuildOrder;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A roll-out cut into stages, in O(n log n). The nodes are put in {@link BuildOrder}, and a stage
 * is a run of that order, so it builds only on itself and on earlier stages. Threads may share it.
 */
@Internal
public final class Stages {
  private final Order order;
  private final @Nullable Long budget;

  /** Stage s holds the places from {@code ends[s - 1]} up to {@code ends[s]}. */
  private final int[] ends;

  private final int[] stageOf;

  private Stages(Rollout rollout, @Nullable Long budget, Function<Order, IntList> cut) {
    this.budget = budget;
    order = new Order(rollout);
    IntList cuts = cut.apply(order);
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
   * Stages that each cost at most a budget in millionths. A phase that fits a stage is never split.
   * One that does not is split at the frontier's steps, and a step that still does not between
   * nodes. What earns nothing starts a stage of its own.
   *
   * @throws Unanswerable if the budget is not above zero
   */
  public static Stages within(Rollout rollout, long budget) {
    if (budget <= 0) {
      throw new Unanswerable(
          "A stage budget of " + Amounts.format(budget) + " buys nothing. Give one above zero.");
    }
    return new Stages(rollout, budget, order -> new Packing(order, budget).cuts(rollout));
  }

  /**
   * For an overview: the plan that ends at a step of the frontier, then the later steps that earn,
   * in at most so many stages of about equal cost, and then the rest.
   */
  public static Stages after(Rollout rollout, int planStep, int most) {
    return new Stages(
        rollout,
        null,
        order -> {
          int last = rollout.lastEarningStep();
          IntList cuts = new IntList();
          int from = order.stepEnd[planStep];
          cuts.add(from);
          for (int step = planStep + 1; step <= last; step++) {
            int left = most + 1 - cuts.size();
            long share = order.cost(from, order.stepEnd[last]) / left;
            if (last - step < left || order.cost(from, order.stepEnd[step]) >= share) {
              from = order.stepEnd[step];
              cuts.add(from);
            }
          }
          return cuts;
        });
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
    return Arrays.binarySearch(order.stepEnd, ends[stage]) >= 0;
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

  /** The nodes that have a phase, in build order, with running totals. */
  private static final class Order {
    final NodeList nodes;
    final int[] node;
    final int size;

    /** The place at which each step of the frontier ends. */
    final int[] stepEnd;

    final int earningEnd;
    private final long[] profitBefore;
    private final long[] costBefore;

    Order(Rollout rollout) {
      nodes = rollout.solved().nodes();
      Frontier frontier = rollout.frontier();
      Comparator<Integer> ties = nodes::compareIds;
      node =
          Arrays.stream(BuildOrder.of(rollout.solved().tree(), ties))
              .filter(v -> frontier.stepOf(v) != Frontier.NEVER)
              .toArray();
      size = node.length;
      stepEnd = new int[frontier.steps()];
      profitBefore = new long[size + 1];
      costBefore = new long[size + 1];
      for (int at = 0; at < size; at++) {
        stepEnd[frontier.stepOf(node[at])] = at + 1;
        profitBefore[at + 1] = profitBefore[at] + nodes.profit(node[at]);
        costBefore[at + 1] = costBefore[at] + nodes.cost(node[at]);
      }
      earningEnd = stepEnd[Math.max(rollout.lastEarningStep(), frontier.bestRatioStep())];
    }

    long cost(int from, int to) {
      return costBefore[to] - costBefore[from];
    }

    Rate totals(int from, int to) {
      return new Rate(profitBefore[to] - profitBefore[from], cost(from, to));
    }
  }

  /** Fills one stage after another. */
  private static final class Packing {
    private final Order order;
    private final long budget;
    private final IntList cuts = new IntList();
    private int stageStart;
    private int placed;

    Packing(Order order, long budget) {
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
