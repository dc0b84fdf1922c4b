package dev.coppice.routing;

import dev.coppice.routing.steiner.BranchAndBound;
import dev.coppice.routing.steiner.BranchAndBound.Depth;
import dev.coppice.routing.steiner.Solution;
import dev.coppice.routing.steiner.WindowSearch;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Looks for more surplus at one rate than a known plan has, and bounds the surplus of all plans.
 */
final class RateSearch {
  private final Mesh mesh;
  private final double rate;
  private final Weights weights;
  private final long slack;
  private MeshPlan best;
  private boolean complete;

  /**
   * @param known a plan that keeps to the mesh's pins
   * @param maxCost what the plans that matter cost at most
   */
  RateSearch(Mesh mesh, double rate, MeshPlan known, long maxCost) {
    this.mesh = mesh;
    this.rate = rate;
    best = known;
    double magnitude =
        Math.abs((double) known.totals.profit())
            + rate * (double) Math.max(maxCost, known.totals.cost());
    weights = new Weights(mesh, rate, magnitude);
    slack = weights.weightOf(Precision.NEAR * magnitude);
  }

  MeshPlan best() {
    return best;
  }

  /** Whether {@link #bound} ran to its end. */
  boolean isComplete() {
    return complete;
  }

  BigDecimal surplus() {
    Rate totals = best.totals;
    return BigDecimal.valueOf(totals.profit())
        .subtract(new BigDecimal(rate).multiply(BigDecimal.valueOf(totals.cost())));
  }

  /**
   * Returns a surplus that no plan exceeds. If half the work does not prove a plan best, the other
   * half improves it by windows.
   *
   * @param wanted any bound below this is good enough
   */
  BigDecimal bound(BigDecimal wanted, Work work) {
    // Slack is of no use while a bound below what is wanted may yet be found.
    long margin = surplus().compareTo(wanted) < 0 ? 0 : slack;
    long floor = weights.weightBelow(wanted.max(surplus())) + margin;
    work.spend(mesh.arcs.count());
    BranchAndBound search =
        new BranchAndBound(
            weights.instance(),
            best.arcSet(),
            floor,
            margin,
            Depth.BRANCH,
            work.part(work.left() / 2));
    complete = search.isComplete();
    offer(search.best());
    if (!complete) {
      offer(
          WindowSearch.improve(weights.instance(), best.arcInto(mesh), slack, work, weight -> {}));
    }
    return weights.exactValueOfPlan(search.bound());
  }

  /** The same search, for the plan alone. */
  void solve(Work work) {
    bound(surplus(), work);
  }

  private void offer(@Nullable Solution found) {
    if (found != null) {
      MeshPlan plan = new MeshPlan(mesh, found.addTo(mesh.arcs.emptyTree(), mesh.arcs));
      best = plan.hasMoreSurplus(best, Rate.near(rate)) ? plan : best;
    }
  }
}
