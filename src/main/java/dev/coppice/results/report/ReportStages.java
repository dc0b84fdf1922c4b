package dev.coppice.results.report;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.NodeList;
import dev.coppice.planning.Costing;
import dev.coppice.planning.Investment;
import dev.coppice.planning.Quantities;
import dev.coppice.planning.Rollout;
import dev.coppice.planning.Stages;
import dev.coppice.planning.Tally;
import dev.coppice.solver.Rate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a report's table of stages: the recommended plan in its order of building, and then
 * what could be added to it. Every row earns, unless the whole plan does not.
 */
final class ReportStages {
  /** Without a stage budget, a plan is cut into this many stages at most. */
  private static final int PLAN_STAGES = 4;

  private static final int EXTENSIONS = 3;

  /** The sums of some nodes. The profit is net of the running cost. */
  record Figures(
      int nodes,
      int customers,
      String profit,
      String cost,
      String runningCost,
      @Nullable Double ratio,
      @Nullable Quantities quantities,
      @Nullable Investment investment) {
    static Figures of(Tally tally) {
      Rate totals = tally.totals();
      Costing costing = tally.costing();
      return new Figures(
          tally.nodes(),
          tally.customers(),
          Amounts.format(totals.profit()),
          Amounts.format(totals.cost()),
          Amounts.format(tally.runningCost()),
          Amounts.ratio(totals),
          costing.quantities(),
          costing.investment());
    }
  }

  /**
   * A row of the table.
   *
   * @param span how many stages it holds, where some earn nothing by themselves
   */
  record Row(String name, int span, boolean inPlan, boolean overBudget, Figures figures) {}

  final List<Row> rows = new ArrayList<>();

  private final ReportTerms terms;
  private final NodeList nodes;
  private final int[] rowOf;

  /** Takes null for {@code budgeted} if there is no stage budget. */
  ReportStages(ReportTerms terms, Rollout rollout, IntPredicate plan, @Nullable Stages budgeted) {
    this.terms = terms;
    nodes = rollout.solved().nodes();
    rowOf = new int[nodes.size()];
    Arrays.fill(rowOf, -1);
    if (budgeted != null) {
      add(v -> plan.test(v) ? budgeted.stageOf(v) : 0, true, budgeted);
      return;
    }
    add(equalRuns(rollout, plan), true, null);
    Stages after = Stages.after(rollout, plan, EXTENSIONS);
    add(
        v -> after.stageOf(v) <= after.earning() ? Math.max(0, after.stageOf(v) - 1) : 0,
        false,
        null);
  }

  /** A node's index in the rows, or -1. */
  int rowOf(int node) {
    return rowOf[node];
  }

  /** Numbers the plan's nodes by runs of whole phases that cost about the same. */
  private IntUnaryOperator equalRuns(Rollout rollout, IntPredicate plan) {
    IntUnaryOperator phaseOf = v -> rollout.phaseOf(v) == 0 ? rollout.phases() : rollout.phaseOf(v);
    long[] costs = new long[rollout.phases() + 1];
    IntStream.range(0, nodes.size())
        .filter(plan)
        .forEach(v -> costs[phaseOf.applyAsInt(v)] += nodes.cost(v));
    int[] runOf = new int[costs.length];
    long left = Arrays.stream(costs).sum();
    long spent = 0;
    int run = 1;
    for (int phase = 1; phase < costs.length; phase++) {
      runOf[phase] = run;
      spent += costs[phase];
      if (run < PLAN_STAGES && spent < left && spent >= left / (PLAN_STAGES - run + 1)) {
        left -= spent;
        spent = 0;
        run++;
      }
    }
    return v -> plan.test(v) ? runOf[phaseOf.applyAsInt(v)] : 0;
  }

  /** A stage that earns nothing joins the next that does, or else the last that did. */
  private void add(IntUnaryOperator stageOfNode, boolean inPlan, @Nullable Stages budgeted) {
    int[] stageOf = IntStream.range(0, nodes.size()).map(stageOfNode).toArray();
    int count = Arrays.stream(stageOf).max().orElse(0);
    long[] profitUpTo = new long[count + 1];
    long[] costs = new long[count + 1];
    for (int v = 0; v < stageOf.length; v++) {
      profitUpTo[stageOf[v]] += stageOf[v] == 0 ? 0 : nodes.profit(v);
      costs[stageOf[v]] += nodes.cost(v);
    }
    Arrays.parallelPrefix(profitUpTo, Long::sum);
    List<Integer> ends = new ArrayList<>(List.of(0));
    for (int stage = 1; stage < count; stage++) {
      if (profitUpTo[stage] > profitUpTo[ends.get(ends.size() - 1)]
          && profitUpTo[stage] < profitUpTo[count]) {
        ends.add(stage);
      }
    }
    if (count == 0 || (!inPlan && profitUpTo[count] <= 0)) {
      return;
    }
    ends.add(count);
    List<Tally> tallies =
        ends.stream().map(end -> new Tally(terms.measures(), terms.discounting())).toList();
    for (int v = 0; v < stageOf.length; v++) {
      if (stageOf[v] > 0) {
        int found = Collections.binarySearch(ends, stageOf[v]);
        int row = found >= 0 ? found : ~found;
        tallies.get(row).add(v);
        rowOf[v] = rows.size() + row - 1;
      }
    }
    Long budget = budgeted == null ? null : budgeted.budget();
    for (int row = 1; row < ends.size(); row++) {
      int first = budget == null ? row : ends.get(row - 1) + 1;
      int last = budget == null ? row : ends.get(row);
      String name =
          !inPlan
              ? "Extension " + row
              : first == last ? "Stage " + first : "Stages " + first + "–" + last;
      boolean isOver =
          budget != null && Arrays.stream(costs, first, last + 1).anyMatch(cost -> cost > budget);
      rows.add(new Row(name, last - first + 1, inPlan, isOver, Figures.of(tallies.get(row))));
    }
  }
}
