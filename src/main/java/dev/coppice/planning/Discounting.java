package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A discount rate and a number of years. A yearly profit is worth that profit divided by the
 * annuity factor, r / (1 − (1 + r)^−n). So the plan with the highest net present value is the plan
 * for a hurdle at that factor.
 */
@Internal
public final class Discounting {
  public static final int MAX_YEARS = 200;

  private static final Pattern RATE =
      Pattern.compile("([0-9]{1,3}(?:\\.[0-9]{1,9})?|\\.[0-9]{1,9})\\s?(%?)");
  private static final int HURDLE_BITS = 60;

  private final BigDecimal rate;
  private final int years;

  /** The annuity factor, as an exact fraction. */
  private final BigInteger numerator;

  private final BigInteger denominator;

  /**
   * Takes a rate such as {@code 8%} or {@code 0.08}.
   *
   * @throws IllegalArgumentException with the flag at fault and the remedy
   */
  public Discounting(String discount, int years) {
    Matcher match = RATE.matcher(discount.strip());
    BigDecimal given =
        match.matches()
            ? new BigDecimal(match.group(1)).movePointLeft(match.group(2).isEmpty() ? 0 : 2)
            : BigDecimal.ONE;
    if (given.compareTo(BigDecimal.ONE) >= 0) {
      throw new IllegalArgumentException(
          "--discount: "
              + Text.quote(discount)
              + " is no rate from 0 up to below 100%. Write eight per cent as 8% or 0.08.");
    }
    if (years < 1 || years > MAX_YEARS) {
      throw new IllegalArgumentException(
          "--years: give a whole number from 1 to " + MAX_YEARS + ".");
    }
    this.rate = given;
    this.years = years;
    BigInteger one = BigInteger.TEN.pow(rate.scale());
    BigInteger growth = one.add(rate.unscaledValue()).pow(years);
    BigInteger above = rate.signum() == 0 ? BigInteger.ONE : rate.unscaledValue().multiply(growth);
    BigInteger below =
        rate.signum() == 0
            ? BigInteger.valueOf(years)
            : one.multiply(growth.subtract(one.pow(years)));
    numerator = above.divide(above.gcd(below));
    denominator = below.divide(above.gcd(below));
  }

  public int years() {
    return years;
  }

  /** As it is written for people, such as {@code 8%}. */
  public String percent() {
    return rate.movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  /** The annuity factor: exact if its fraction is short, and otherwise to 15 digits or more. */
  public Rate hurdle() {
    int excess =
        Math.max(0, Math.max(numerator.bitLength(), denominator.bitLength()) - HURDLE_BITS);
    return new Rate(
        numerator.shiftRight(excess).longValueExact(),
        denominator.shiftRight(excess).longValueExact());
  }

  /** What a yearly amount is worth today. */
  public double presentValue(double yearly) {
    Rate factor = hurdle();
    return yearly * (double) factor.cost() / (double) factor.profit();
  }

  /** Values a yearly profit and a cost, both in millionths. */
  public Investment value(long profit, long cost) {
    BigDecimal npv =
        new BigDecimal(denominator.multiply(BigInteger.valueOf(profit)), 6)
            .divide(new BigDecimal(numerator), 6, RoundingMode.HALF_EVEN)
            .subtract(BigDecimal.valueOf(cost, 6));
    boolean earns = profit > 0;
    double payback = (double) cost / (double) profit;
    return new Investment(
        npv.stripTrailingZeros().toPlainString(),
        earns && cost > 0 ? Double.valueOf(internalRate(payback)) : null,
        earns ? Double.valueOf(payback) : null,
        npv.negate().max(BigDecimal.ZERO).stripTrailingZeros().toPlainString(),
        earns ? Double.valueOf(payback / presentValue(1)) : null,
        rate.doubleValue(),
        years);
  }

  /** The rate at which one unit a year is worth so much. That worth falls as the rate rises. */
  private double internalRate(double worth) {
    double low = -1;
    double high = Math.max(1, 1 / worth);
    for (int step = 0; step < 130; step++) {
      double middle = (low + high) / 2;
      double atMiddle =
          middle == 0 ? years : -StrictMath.expm1(-years * StrictMath.log1p(middle)) / middle;
      if (atMiddle > worth) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return BigDecimal.valueOf(high).setScale(10, RoundingMode.HALF_EVEN).doubleValue();
  }
}
