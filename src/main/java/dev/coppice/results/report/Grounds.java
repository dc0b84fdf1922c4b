package dev.coppice.results.report;

import dev.coppice.planning.Discounting;
import dev.coppice.planning.LimitedPlan;
import dev.coppice.planning.RoutingText;
import dev.coppice.routing.RouteQuality;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a report recommends its plan, and how sure that is. Bounds are rounded so that they stay
 * true.
 */
final class Grounds {
  private Grounds() {}

  /** For the plan of a budget or a target. */
  static List<String> ofLimit(ReportTerms terms, LimitedPlan plan, boolean hasOtherRoutes) {
    String amount =
        terms.money(BigDecimal.valueOf(plan.limit().amount(), 6), RoundingMode.HALF_EVEN);
    String where = hasOtherRoutes ? plan.isRouted() ? ", by any routes," : " on these routes" : "";
    BigDecimal bound = BigDecimal.valueOf(plan.bound(), 6);
    if (plan.limit().isBudget()) {
      return List.of(
          "Within a budget of "
              + amount
              + ", no plan"
              + where
              + " earns more"
              + (plan.isOptimal()
                  ? "."
                  : " than " + terms.money(bound, RoundingMode.CEILING) + "."));
    }
    return List.of(
        "To earn at least "
            + amount
            + ", no plan"
            + where
            + " costs less"
            + (plan.isOptimal() ? "." : " than " + terms.money(bound, RoundingMode.FLOOR) + "."));
  }

  /** What the tree's own plan is the best for. */
  static String aim(ReportTerms terms, @Nullable Rate hurdle) {
    if (terms.maximisesValue()) {
      return "the highest net present value";
    }
    return hurdle == null
        ? "the best ratio of profit to cost"
        : "the most profit above a hurdle of " + RoutingText.rate(hurdle) + " times the cost";
  }

  /** For all that earns, built stage by stage. */
  static List<String> ofRollOut(
      ReportTerms terms, long stageBudget, int stages, boolean hasOtherRoutes) {
    return List.of(
        "It is all that earns"
            + (hasOtherRoutes ? " on these routes" : "")
            + ", built in "
            + stages
            + (stages == 1 ? " stage" : " stages")
            + " at "
            + terms.money(BigDecimal.valueOf(stageBudget, 6), RoundingMode.HALF_EVEN)
            + " a stage, best first. The work can stop after any stage.");
  }

  /**
   * For the tree's own plan.
   *
   * @param routing null unless the routes were chosen with it
   */
  static List<String> ofObjective(
      ReportTerms terms,
      @Nullable Rate hurdle,
      @Nullable RouteQuality routing,
      boolean hasOtherRoutes) {

    List<String> chosen = new ArrayList<>(List.of(terms.customer() + "s"));
    if (!terms.measures().sizes().isEmpty()) {
      chosen.add("sizes");
    }
    if (routing != null) {
      chosen.add("routes");
    }
    String last = chosen.remove(chosen.size() - 1);
    String choice =
        "The "
            + (chosen.isEmpty() ? "" : String.join(", ", chosen) + " and ")
            + last
            + " were chosen for "
            + aim(terms, hurdle);
    String where = routing == null && hasOtherRoutes ? " on these routes" : "";
    RouteQuality quality = terms.sizing() != null ? terms.sizing() : routing;
    if (quality == null || quality.optimal()) {
      return List.of(choice + ", and it is proved that no other choice" + where + " does better.");
    }
    Discounting discounting = terms.discounting();
    String bound =
        discounting != null && terms.maximisesValue()
            ? ": none"
                + where
                + " is worth more than "
                + terms.money(
                    BigDecimal.valueOf(discounting.presentValue(quality.upperBound())),
                    RoundingMode.CEILING)
            : where;
    return List.of(
        choice + ".",
        "A better plan may exist. This one is " + RoutingText.verdict(quality) + bound + ".");
  }
}
