package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Text;
import dev.coppice.routing.RouteQuality;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan's costing in sentences, for the terminal and the report. */
@Internal
public final class CostingText {
  private CostingText() {}

  /** "Connect 412 of 1,738 buildings with 11.3 km of trench", with no full stop. */
  public static String quantities(Quantities plan, Measures measures) {
    int all = measures.customers();
    if (all == 0 && plan.length() != null) {
      // A map whose profits lie along its streets has no buildings to count.
      return "Build " + distance(plan.length()) + " of trench";
    }
    return String.format(Locale.ROOT, "Connect %,d of %,d ", plan.customers(), all)
        + (measures.isMap() ? "building" : "customer")
        + (all == 1 ? "" : "s")
        + (plan.length() == null ? "" : " with " + distance(plan.length()) + " of trench");
  }

  /** The lines that lead an answer in text. Empty if nothing is known beyond profit and cost. */
  public static List<String> lines(Costing costing, Measures measures) {
    List<String> lines = new ArrayList<>();
    Quantities quantities = costing.quantities();
    if (quantities != null) {
      lines.add(
          quantities(quantities, measures)
              + (quantities.load() == null ? "" : ", for a load of " + load(quantities.load()))
              + ".");
    }
    if (costing.investment() != null) {
      lines.add(investment(costing.investment()));
      if (quantities != null
          && quantities.customers() == 0
          && costing.investment().payback() == null) {
        lines.add(
            "That plan connects nobody. To see what subsidy a network would need, require some customers, or give --cover if loads are not limited.");
      }
    }
    List<PlantUse> plants = costing.plants();
    if (plants != null && !plants.isEmpty()) {
      String shared = measures.addsLoadsUp() ? "" : " after diversity";
      lines.add(
          plants.stream()
              .map(
                  plant ->
                      Text.printable(plant.id())
                          + (plant.customers() == 0 ? " is used" : " serves " + plant.customers())
                          + (plant.load() == null
                              ? ""
                              : " with a load of " + load(plant.load()) + shared))
              .collect(Collectors.joining("; ", plants.size() == 1 ? "Plant: " : "Plants: ", ".")));
    }
    return lines;
  }

  /**
   * How sure it is that no plan with sizes or a capacity does better.
   *
   * @param hasOtherRoutes whether the sources have links that the tree leaves out
   * @param maximised null unless the plan is the one for this net present value
   */
  public static String sizing(
      RouteQuality quality,
      boolean isRouted,
      boolean hasOtherRoutes,
      @Nullable Discounting maximised) {
    String subject =
        isRouted
            ? "The plan and its routes are "
            : hasOtherRoutes ? "On these routes, the plan is " : "The plan is ";
    String verdict = subject + RoutingText.verdict(quality);
    if (quality.optimal()) {
      return verdict + ".";
    }
    return verdict
        + ": no plan "
        + (maximised == null
            ? "has " + RoutingText.bound(quality)
            : "is worth more than "
                + number(
                    BigDecimal.valueOf(maximised.presentValue(quality.upperBound())),
                    RoundingMode.CEILING))
        + (isRouted ? ". A bound on all routes is loose where loads are limited." : ".");
  }

  private static String investment(Investment value) {
    String line =
        "Net present value "
            + number(new BigDecimal(value.npv()), RoundingMode.HALF_EVEN)
            + " at "
            + percent(value.discount(), 6)
            + " over "
            + value.years()
            + (value.years() == 1 ? " year" : " years");
    if (value.payback() != null && value.irr() != null) {
      line +=
          String.format(
              Locale.ROOT,
              ", IRR %s, payback %.2f years",
              percent(value.irr(), 2),
              value.payback());
    }
    if (!value.subsidy().equals("0")) {
      return line
          + ". It needs a subsidy of "
          + number(new BigDecimal(value.subsidy()), RoundingMode.CEILING)
          + ".";
    }
    return line
        + (value.breakEven() == null
            ? "."
            : ". It breaks even at " + percent(value.breakEven(), 1) + " of the profit.");
  }

  /** Grouped and whole, or to four digits if it is small. */
  public static String number(BigDecimal value, RoundingMode rounding) {
    return value.abs().compareTo(BigDecimal.valueOf(1000)) < 0
        ? value.round(new MathContext(4, rounding)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%,.0f", value.setScale(0, rounding));
  }

  public static String distance(double metres) {
    return metres < 999.5
        ? number(
                BigDecimal.valueOf(metres).setScale(metres < 10 ? 2 : 0, RoundingMode.HALF_EVEN),
                RoundingMode.HALF_EVEN)
            + " m"
        : String.format(Locale.ROOT, "%,.1f km", metres / 1000);
  }

  private static String load(double load) {
    return load < 1000
        ? number(BigDecimal.valueOf(load), RoundingMode.HALF_EVEN)
        : String.format(Locale.ROOT, "%,.1f", load);
  }

  private static String percent(double share, int places) {
    return BigDecimal.valueOf(share)
            .movePointRight(2)
            .setScale(places, RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }
}
