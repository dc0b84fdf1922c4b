package dev.coppice.planning;

import dev.coppice.routing.RouteQuality;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Says how good a routed plan is. Every figure is rounded up, so that it stays a true bound. */
public final class RoutingText {
  private static final MathContext GAP_DIGITS = new MathContext(2, RoundingMode.CEILING);
  private static final MathContext BOUND_DIGITS = new MathContext(7, RoundingMode.CEILING);

  private RoutingText() {}

  /** "proved optimal", or "within 0.2% of the best possible". */
  public static String verdict(RouteQuality quality) {
    if (quality.optimal()) {
      return "proved optimal";
    }
    // A share says nothing once the plan and the bound lie on either side of zero.
    return quality.gap() >= 1
        ? "not proved optimal"
        : "within " + plain(100 * quality.gap(), GAP_DIGITS) + "% of the best possible";
  }

  /** What no plan on the graph can beat. */
  public static String bound(RouteQuality quality) {
    return (quality.hurdle() == null ? "a ratio above " : "profit less hurdle times cost above ")
        + plain(quality.upperBound(), BOUND_DIGITS);
  }

  public static String sentence(RouteQuality quality) {
    return "The plan and its routes are "
        + verdict(quality)
        + (quality.optimal() ? "." : ": no plan on the graph has " + bound(quality) + ".");
  }

  private static String plain(double number, MathContext digits) {
    return BigDecimal.valueOf(number).round(digits).stripTrailingZeros().toPlainString();
  }
}
