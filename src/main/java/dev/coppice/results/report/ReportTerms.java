package dev.coppice.results.report;

import dev.coppice.planning.CostingText;
import dev.coppice.planning.Discounting;
import dev.coppice.planning.Measures;
import dev.coppice.routing.RouteQuality;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * The terms in which a report speaks of its tree.
 *
 * @param title null for the name of the source
 * @param discounting null unless profits are yearly and costs are capital
 * @param maximisesValue whether the tree's own plan has the highest net present value
 * @param sizing how good the plan is, if sizes or a capacity decided it
 */
public record ReportTerms(
    @Nullable String title,
    @Nullable String currency,
    Measures measures,
    @Nullable Discounting discounting,
    boolean maximisesValue,
    @Nullable RouteQuality sizing) {

  /** For a tree of which only profits and costs are known. */
  public static ReportTerms plain(Measures measures) {
    return new ReportTerms(null, null, measures, null, false, null);
  }

  /**
   * Checks what a user gave.
   *
   * @throws IllegalArgumentException with the flag at fault and the remedy
   */
  public static void check(@Nullable String title, @Nullable String currency) {
    if (title != null && (title.isBlank() || title.length() > 200)) {
      throw new IllegalArgumentException("--title: give from 1 to 200 characters.");
    }
    if (currency != null && !currency.matches("[\\p{L}\\p{Sc}][\\p{L}\\p{Sc}. ]{0,11}")) {
      throw new IllegalArgumentException(
          "--currency: give a sign or a short code, such as $ or EUR.");
    }
  }

  /** "building" or "customer". */
  String customer() {
    return measures.isMap() ? "building" : "customer";
  }

  String money(BigDecimal amount, RoundingMode rounding) {
    String unit =
        currency == null
            ? ""
            : currency
                + (Character.isLetter(currency.codePointBefore(currency.length())) ? "\u00a0" : "");
    String digits = CostingText.number(amount, rounding).replace("-", "");
    boolean lacksCent = currency != null && digits.matches(".*\\.[0-9]");
    return (amount.signum() < 0 ? "−" : "") + unit + digits + (lacksCent ? "0" : "");
  }

  /** "8% over 40 years", or null. */
  @Nullable String horizon() {
    return discounting == null
        ? null
        : discounting.percent()
            + " over "
            + discounting.years()
            + (discounting.years() == 1 ? " year" : " years");
  }
}
