package dev.coppice.routing;

import dev.coppice.solver.Rate;
import dev.coppice.solver.knapsack.Limit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the concave hull of some plans meets a limit: between a lower plan and an upper one. No
 * rate can give a bound below that point, and the hull's slope there is the rate to try next.
 *
 * @param lower null if the hull starts past the limit
 * @param upper null if it stops rising before the limit
 */
record Hull(@Nullable MeshPlan lower, @Nullable MeshPlan upper) {
  /** Takes at least one plan. */
  static Hull of(List<MeshPlan> plans, Limit limit) {
    MeshPlan lower =
        plans.stream()
            .filter(plan -> !isPast(plan, limit))
            .max(
                Comparator.comparingLong(
                    plan -> limit.isBudget() ? plan.totals.profit() : -plan.totals.cost()))
            .orElse(null);
    MeshPlan upper =
        plans.stream()
            .filter(plan -> isPast(plan, limit))
            .max(
                Comparator.comparingLong(
                    plan -> limit.isBudget() ? plan.totals.profit() : -plan.totals.cost()))
            .orElse(null);
    if (lower == null || upper == null) {
      return new Hull(lower, upper);
    }
    if (upper.totals.profit() <= lower.totals.profit()) {
      return new Hull(lower, null);
    }
    if (upper.totals.cost() <= lower.totals.cost()) {
      return new Hull(null, upper);
    }
    while (true) {
      Rate slope = slope(lower, upper);
      MeshPlan top = lower;
      for (MeshPlan plan : plans) {
        top = plan.hasMoreSurplus(top, slope) ? plan : top;
      }
      if (!top.hasMoreSurplus(lower, slope)) {
        return new Hull(lower, upper);
      }
      upper = isPast(top, limit) ? top : upper;
      lower = isPast(top, limit) ? lower : top;
    }
  }

  List<MeshPlan> plans() {
    return lower != null && upper != null ? List.of(lower, upper) : List.of(top());
  }

  boolean isCrossed() {
    return lower != null && upper != null;
  }

  /** The slope at the limit: zero beyond the hull's top, and the given rate before its start. */
  double rate(double steepest) {
    if (lower == null || upper == null) {
      return lower == null ? steepest : 0;
    }
    return TreePlan.asDouble(slope(lower, upper));
  }

  /** A plan that has the most surplus at the {@link #rate}. */
  MeshPlan top() {
    return lower != null ? lower : Objects.requireNonNull(upper);
  }

  private static boolean isPast(MeshPlan plan, Limit limit) {
    return limit.isPassedBy(plan.totals.profit(), plan.totals.cost());
  }

  private static Rate slope(MeshPlan lower, MeshPlan upper) {
    return new Rate(
        upper.totals.profit() - lower.totals.profit(), upper.totals.cost() - lower.totals.cost());
  }
}
