package dev.coppice.routing;

import dev.coppice.network.model.Amounts;
import dev.coppice.routing.steiner.BranchAndBound;
import dev.coppice.routing.steiner.BranchAndBound.Depth;
import dev.coppice.routing.steiner.Solution;
import dev.coppice.routing.steiner.WindowSearch;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds a plan on a mesh, and a bound on all plans, within an allowance of work.
 *
 * <p>The plan for a hurdle is a prize-collecting Steiner tree. The best ratio takes a few of those,
 * by Dinkelbach's method (1967): solve at the best ratio so far, and adopt the ratio found. If no
 * plan has profit − λ·cost above U, then no ratio exceeds λ + U / (the root's cost). That is loose
 * when the root is cheap, so the search also looks for a rate just above the ratio at which U is 0.
 */
final class PlanSearch {
  /**
   * At first, gains below this share of a plan's size are not looked for. It dwarfs the rounding.
   */
  private static final double SLACK = Precision.NEAR / 16;

  /** The ratio has settled when a step raises it by less than this share. */
  private static final double SETTLED = 0.01;

  /** Rounds of reductions gain next to nothing with work for fewer passes over the graph. */
  private static final int PASSES_TO_REDUCE = 40;

  private static final int MOST_STEPS = 50;
  private static final int MOST_PROBES = 10;

  private final Mesh mesh;
  private final @Nullable Rate hurdle;
  private final Router.Progress progress;
  private final Precision precision;
  private TreePlan best;

  /** Whether the search has gone on from a bound that is near to one that is a proof. */
  private boolean sharp;

  /** In the terms of {@link TreePlan#value}. */
  private double bound = Double.POSITIVE_INFINITY;

  /** The most that a plan could be worth at the rate of the latest search. */
  private double surplus;

  private double searchedRate;

  PlanSearch(Mesh mesh, @Nullable Rate hurdle, TreePlan start, Router.Progress progress) {
    this.mesh = mesh;
    this.hurdle = hurdle;
    this.best = start;
    this.progress = progress;
    precision = new Precision(mesh, hurdle);
  }

  TreePlan run(Work work) {
    long allowance = work.left();
    for (int step = 0; step < MOST_STEPS; step++) {
      double before = best.rate();
      search(ownRate(), Depth.FIRST_TREE, work.part(work.left() / 3));
      if (isSettled() || best.rate() - before <= SETTLED * Math.abs(before)) {
        break;
      }
    }
    // Easy graphs are proved here, at little cost.
    searchWhileComplete(work.part(allowance / 8));
    improve(work, hurdle == null ? 2 : 3);
    searchWhileComplete(work.part(hurdle == null ? work.left() / 2 : work.left()));
    if (hurdle == null) {
      probeHigherRates(work);
    }
    if (isSettled() && !precision.isProof(bound, best)) {
      sharp = true;
      searchWhileComplete(work.part(work.left() / 2));
      improve(work, 2);
      searchWhileComplete(work);
    }
    return best;
  }

  /** How good a plan is, by the bound that the search reached. */
  RouteQuality quality(TreePlan plan) {
    double unit = hurdle == null ? 1 : Amounts.ONE;
    double value = plan.reportedValue();
    double upperBound =
        precision.leavesNoRoom(bound, plan) ? value : Math.max(value, Math.nextUp(bound / unit));
    return new RouteQuality(precision.isProof(bound, plan), value, upperBound, hurdle);
  }

  private boolean isSettled() {
    return sharp ? precision.isProof(bound, best) : precision.isNear(bound, best);
  }

  /** The least gain that is looked for, in the terms of a plan's value. */
  private double slack() {
    return sharp ? precision.tolerance(best) / 2 : SLACK * precision.scale(best);
  }

  /** The same as a weight. */
  private long slack(Weights weights) {
    return weights.weightOf(
        sharp ? slack() / 8 * precision.profitPerValue(best) : SLACK * best.magnitude());
  }

  /** The hurdle, or a rate at which only a better ratio than the best so far breaks even. */
  private double ownRate() {
    return hurdle == null ? best.rate() + slack() : best.rate();
  }

  /** A complete search that raises the ratio calls for another at the new ratio. */
  private void searchWhileComplete(Work work) {
    for (int step = 0; step < MOST_STEPS && !isSettled() && affordsRounds(work); step++) {
      double before = best.rate();
      if (!search(ownRate(), Depth.BRANCH, work) || best.rate() <= before) {
        return;
      }
    }
  }

  private boolean affordsRounds(Work work) {
    return work.left() / PASSES_TO_REDUCE > mesh.arcs.count();
  }

  /** Returns whether the search was complete. */
  private boolean search(double rate, Depth depth, Work work) {
    Weights weights = new Weights(mesh, rate, best.magnitude());
    long slack = slack(weights);
    long floor =
        hurdle == null ? weights.weightOfPlan(0) : weights.weightOfPlan(best.value()) + slack;
    BranchAndBound search =
        new BranchAndBound(
            weights.instance(),
            depth == Depth.FIRST_TREE ? new BitSet() : best.arcSet(),
            floor,
            slack,
            depth,
            work);
    searchedRate = rate;
    surplus = weights.valueOfPlan(search.bound());
    if (hurdle != null) {
      bound = Math.min(bound, surplus);
    } else {
      double above = surplus / (double) mesh.nodeCost[0];
      bound = Math.min(bound, above <= 0 ? rate : Math.nextUp(rate + Math.nextUp(above)));
    }
    offer(search.best());
    return search.isComplete();
  }

  /**
   * Spends so many quarters of the work on windows. The ratio that they raise is their next rate.
   */
  private void improve(Work work, int quarters) {
    Work share = work.part(work.left() / 4 * quarters);
    for (int step = 0; step < MOST_STEPS && !isSettled() && !share.isSpent(); step++) {
      double rate = best.rate();
      Weights weights = new Weights(mesh, rate, best.magnitude());
      long slack = slack(weights);
      offer(
          WindowSearch.improve(
              weights.instance(),
              best.arcInto,
              slack,
              share,
              weight -> {
                double value = weights.valueOfPlan(weight);
                report(hurdle == null ? rate + value / (double) best.totals.cost() : value);
              }));
      if (best.rate() <= rate) {
        return;
      }
    }
  }

  /**
   * Looks for the lowest rate at which no plan is left with a surplus. Steps are Newton's, a little
   * long, and then halve the range while work is left. The first bound is sought even without work.
   */
  private void probeHigherRates(Work work) {
    double failed = best.rate();
    double reach = 1.15;
    for (int probe = 0; probe < MOST_PROBES && !isSettled(); probe++) {
      double newton = searchedRate + reach * surplus / (double) best.totals.cost();
      boolean loose = newton > failed && bound - best.rate() > 2 * (newton - best.rate());
      if (!loose && (!affordsRounds(work) || bound - failed < (bound - best.rate()) / 8)) {
        return;
      }
      double rate = loose ? newton : (failed + bound) / 2;
      Work least = new Work((long) PASSES_TO_REDUCE * mesh.arcs.count());
      search(rate, Depth.BRANCH, affordsRounds(work) ? work.part(work.left() / 2) : least);
      if (bound - rate > (rate - best.rate()) / 8) {
        failed = rate;
        reach *= 1.5;
      }
      failed = Math.max(failed, best.rate());
    }
  }

  private void offer(@Nullable Solution found) {
    if (found != null) {
      TreePlan plan = new TreePlan(mesh, found.addTo(mesh.arcs.emptyTree(), mesh.arcs), hurdle);
      best = plan.isBetterThan(best) ? plan : best;
    }
    report(best.value());
  }

  private void report(double value) {
    progress.report("Routing the plan", new RouteQuality(false, value, bound, hurdle).gap());
  }
}
