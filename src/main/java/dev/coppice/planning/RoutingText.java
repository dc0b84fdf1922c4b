package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Says how good a routed plan is. Every figure is rounded up, so that it stays a true bound. */
@Internal
public final class RoutingText {
  private static final MathContext GAP_DIGITS = new MathContext(2, RoundingMode.CEILING);
  private static final MathContext BOUND_DIGITS = new MathContext(7, RoundingMode.CEILING);

  private RoutingText() {}

  /** "proved optimal", or "within 0.2% of the best possible". */
  public static String verdict(RouteQuality quality) {
    return verdict(quality.optimal(), quality.gap());
  }

  public static String verdict(LimitedPlan plan) {
    return verdict(plan.isOptimal(), plan.gap());
  }

  private static String verdict(boolean optimal, double gap) {
    if (optimal) {
      return "proved optimal";
    }
    // A share says nothing once the plan and the bound lie on either side of zero.
    return gap >= 1
        ? "not proved optimal"
        : "within " + plain(100 * gap, GAP_DIGITS) + "% of the best possible";
  }

  /** A hurdle to six places, as an objective holds it. */
  public static String rate(Rate hurdle) {
    return BigDecimal.valueOf(hurdle.profit())
        .divide(BigDecimal.valueOf(hurdle.cost()), 6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** What no plan on the graph can beat. */
  static String bound(RouteQuality quality) {
    return (quality.hurdle() == null ? "a ratio above " : "profit less hurdle times cost above ")
        + plain(quality.upperBound(), BOUND_DIGITS);
  }

  /** For an answer that is the routed plan. */
  public static String sentence(RouteQuality quality) {
    return "The plan and its routes are " + verdictAndBound(quality);
  }

  /** For an answer that rests on the routed tree. */
  public static String background(RouteQuality quality) {
    Rate hurdle = quality.hurdle();
    return "The routes were chosen for "
        + (hurdle == null ? "the best ratio" : "the hurdle " + rate(hurdle))
        + ", and that plan is "
        + verdictAndBound(quality);
  }

  private static String verdictAndBound(RouteQuality quality) {
    return verdict(quality)
        + (quality.optimal() ? "." : ": no plan on the graph has " + bound(quality) + ".");
  }

  private static String plain(double number, MathContext digits) {
    return BigDecimal.valueOf(number).round(digits).stripTrailingZeros().toPlainString();
  }
}
