package dev.coppice.files.network;

import dev.coppice.files.columns.ParsedRow;
import dev.coppice.files.columns.Role;
import dev.coppice.files.columns.RowName;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one step from exact amounts to millionths, which keeps count of what it changes. */
public final class Rounding {
  private static final int PLACES = 6;

  private final Diagnostics report;
  private final boolean keepsRemainders;
  private int rounded;
  private String example = "";

  /** Remainders are needed only where more may be added to a cost that is rounded already. */
  Rounding(boolean keepsRemainders, Diagnostics report) {
    this.keepsRemainders = keepsRemainders;
    this.report = report;
  }

  /** A copy that goes on counting, and reports elsewhere. */
  Rounding continuedIn(Diagnostics other) {
    Rounding copy = new Rounding(keepsRemainders, other);
    copy.rounded = rounded;
    copy.example = example;
    return copy;
  }

  /** A row's cost. After a problem it is 1, which raises no further ones. */
  long cost(ParsedRow entry, RowName subject) {
    BigDecimal cost = entry.cost();
    if (cost != null && cost.signum() >= 0) {
      return round(cost, Role.COST, subject, entry.place());
    }
    String fault =
        cost == null
            ? " has no cost. Fill it in, or give --default-cost."
            : " has the negative cost "
                + cost
                + ". Make it 0 or more; a gain belongs under profit.";
    report.problem("cost", entry.place(), () -> "the row of " + subject + fault);
    return 1;
  }

  /** What rounding took off an amount, or null if it took nothing or that is not needed. */
  @Nullable BigDecimal remainder(@Nullable BigDecimal exact, long millionths) {
    return keepsRemainders && exact != null && exact.scale() > PLACES
        ? exact.subtract(BigDecimal.valueOf(millionths, PLACES))
        : null;
  }

  /** The cost of a node's link and of connecting it, rounded as one amount. */
  long totalCost(HungNode node) {
    if (node.ownCost.signum() == 0) {
      return node.linkCost;
    }
    BigDecimal link =
        BigDecimal.valueOf(node.linkCost, PLACES)
            .add(Objects.requireNonNullElse(node.linkCostRemainder, BigDecimal.ZERO));
    return round(link.add(node.ownCost), Role.COST, RowName.node(node.id), node.place);
  }

  long round(BigDecimal exact, Role role, RowName subject, Place place) {
    long millionths = millionths(exact, role, subject, place, report);
    if (exact.scale() > PLACES
        && exact.compareTo(BigDecimal.valueOf(millionths, PLACES)) != 0
        && rounded++ == 0) {
      example =
          describe(exact, role, subject) + " (" + place + ") became " + Amounts.format(millionths);
    }
    return millionths;
  }

  /** Rounds without counting it as a change. */
  public static long millionths(
      BigDecimal exact, Role role, RowName subject, Place place, Diagnostics report) {
    try {
      return Amounts.round(exact, "");
    } catch (Refusal e) {
      report.problem(
          "range",
          place,
          () ->
              describe(exact, role, subject)
                  + " is beyond the limit of 9e12. If it stands for 'never', pin the node FORBIDDEN;"
                  + " otherwise use a larger unit, as with --"
                  + role.word()
                  + "-scale 0.001.");
      return 1;
    }
  }

  void noteChanges() {
    if (rounded > 0) {
      report.note(
          "Rounded "
              + Diagnostics.count(rounded, "amount")
              + " to 6 places, half-even: "
              + example
              + ".");
    }
  }

  private static String describe(BigDecimal exact, Role role, RowName subject) {
    String shown = exact.toString().replace("E+", "e").replace('E', 'e');
    return "the " + role.word() + " " + Text.quote(shown) + " of " + subject;
  }
}
