package dev.coppice.sizing;

import dev.coppice.network.model.Amounts;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/** A sized plan, and a figure that no other plan can beat. */
public record BoundedPlan(SizedPlan plan, RouteQuality quality) {
  /** Takes the bound in the terms of {@link SizedPlan#value}. */
  static BoundedPlan of(SizedPlan plan, @Nullable Rate hurdle, boolean isExact, double bound) {
    double unit = hurdle == null ? 1 : Amounts.ONE;
    double value = plan.value(hurdle);
    // A few roundings of doubles lie between the integers and either figure.
    double noise =
        1e-14
            * (hurdle == null
                ? Math.abs(value)
                : Math.abs(value) + Math.abs((double) plan.totals().profit()));
    boolean optimal = isExact || bound <= value + noise;
    return new BoundedPlan(
        plan,
        new RouteQuality(optimal, value / unit, (optimal ? value : bound + noise) / unit, hurdle));
  }
}
