package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The order in which to build a tree, whatever its objective. Phase 1 is the best-ratio plan, and
 * each later phase is what the next lower hurdle adds. Threads may share it.
 */
@Internal
public final class Rollout {
  private final SolvedTree solved;
  private final Frontier frontier;
  private final int firstPhaseEnd;

  /** The nodes that have a phase, by phase; those of phase p end at {@code phaseEnd[p]}. */
  private final int[] byPhase;

  private final int[] phaseEnd;

  public Rollout(SolvedTree solved) {
    this.solved = solved;
    frontier = new Frontier(solved.tree());
    firstPhaseEnd = frontier.bestRatioStep();
    int n = solved.nodes().size();
    int[] start = new int[phases() + 2];
    for (int v = 0; v < n; v++) {
      start[phaseOf(v) + 1] += phaseOf(v) == 0 ? 0 : 1;
    }
    for (int phase = 1; phase < start.length; phase++) {
      start[phase] += start[phase - 1];
    }
    byPhase = new int[n];
    for (int v = 0; v < n; v++) {
      if (phaseOf(v) > 0) {
        byPhase[start[phaseOf(v)]++] = v;
      }
    }
    phaseEnd = start;
  }

  public SolvedTree solved() {
    return solved;
  }

  public int phases() {
    return frontier.steps() - firstPhaseEnd;
  }

  /** Each phase is made as it is asked for. */
  public Stream<Phase> all() {
    return IntStream.rangeClosed(1, phases()).mapToObj(this::phase);
  }

  /** From 1 to {@link #phases}. */
  public Phase phase(int phase) {
    int step = firstPhaseEnd + phase - 1;
    Rate totals = frontier.totals(step);
    Rate own = phase == 1 ? totals : frontier.rate(step);
    List<String> added =
        Arrays.stream(byPhase, phaseEnd[phase - 1], phaseEnd[phase])
            .mapToObj(solved.nodes()::id)
            .sorted(Text.ORDER)
            .toList();
    return new Phase(
        phase,
        Amounts.format(totals.profit()),
        Amounts.format(totals.cost()),
        Amounts.ratio(totals),
        phaseEnd[phase],
        Amounts.format(own.profit()),
        Amounts.format(own.cost()),
        Amounts.ratio(own),
        added);
  }

  /**
   * A node's phase, or 0 if no hurdle lets it in: it is forbidden, or a loss that costs nothing.
   */
  public int phaseOf(int node) {
    int step = frontier.stepOf(node);
    return step == Frontier.NEVER ? 0 : Math.max(0, step - firstPhaseEnd) + 1;
  }

  /**
   * The highest hurdle of six places at which a node is in the plan. Null if it is in at every
   * hurdle, or at none; {@link #phaseOf} tells which.
   */
  public @Nullable String entryRate(int node) {
    return hurdleOf(frontier.stepOf(node));
  }

  /** The highest hurdle of six places at which a step of the frontier is in the plan, if any. */
  public @Nullable String hurdleOf(int step) {
    Rate rate = frontier.rate(step);
    return rate.isFinite()
        ? ExactArithmetic.format(
            ExactArithmetic.floor(ExactArithmetic.times(rate.profit(), Amounts.ONE), rate.cost()))
        : null;
  }

  /** Every plan that some hurdle gives, by rising cost. It starts below phase 1. */
  public Frontier frontier() {
    return frontier;
  }

  /** Tells the nodes of the plan that ends at a step of the frontier. */
  public IntPredicate planOf(int step) {
    return v -> frontier.stepOf(v) != Frontier.NEVER && frontier.stepOf(v) <= step;
  }

  /** The step of the frontier at which the tree's own plan ends. */
  public int planStep() {
    return lastStepCosting(solved.totals().cost());
  }

  /**
   * The last step of the frontier that costs at most this, whatever it earns, or else the first.
   */
  public int lastStepCosting(long cost) {
    int step = 0;
    while (step + 1 < frontier.steps() && frontier.totals(step + 1).cost() <= cost) {
      step++;
    }
    return step;
  }

  /** How many phases there are before the first that earns nothing. Phase 1 always counts. */
  public int earningPhases() {
    return Math.max(0, lastEarningStep() - firstPhaseEnd) + 1;
  }

  int lastEarningStep() {
    return lastStepWithin(Long.MAX_VALUE);
  }

  /**
   * The last step of the frontier that fits a budget in millionths, leaving out those that earn
   * nothing.
   *
   * @throws Unanswerable if even the smallest plan costs more
   */
  public int lastStepWithin(long budget) {
    long least = frontier.totals(0).cost();
    if (budget < least) {
      throw Unanswerable.budget(budget, least, true);
    }
    int step = 0;
    while (earns(step + 1) && frontier.totals(step + 1).cost() <= budget) {
      step++;
    }
    return step;
  }

  private boolean earns(int step) {
    return step < frontier.steps() && frontier.rate(step).profit() > 0;
  }
}
