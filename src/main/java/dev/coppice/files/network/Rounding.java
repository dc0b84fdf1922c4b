package dev.coppice.files.network;

import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Role;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.math.BigDecimal;

/** The one step from exact amounts to millionths, which keeps count of what it changes. */
final class Rounding {
  private static final int PLACES = 6;

  private final Diagnostics report;
  private int rounded;
  private String example = "";

  Rounding(Diagnostics report) {
    this.report = report;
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

  long round(BigDecimal exact, Role role, RowName subject, Place place) {
    try {
      long millionths = Amounts.round(exact, "");
      if (exact.scale() > PLACES
          && exact.compareTo(BigDecimal.valueOf(millionths, PLACES)) != 0
          && rounded++ == 0) {
        example =
            describe(exact, role, subject)
                + " ("
                + place
                + ") became "
                + Amounts.format(millionths);
      }
      return millionths;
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
