package dev.coppice.files.formula;

import dev.coppice.network.model.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;

/** The functions from numbers to a number. They agree with those of spreadsheets. */
final class NumberFunctions {
  /** A century of months. */
  private static final int MAX_PERIODS = 1200;

  private NumberFunctions() {}

  /** {@code columns} are those to blame if there is no result. */
  static BigDecimal apply(String name, List<BigDecimal> all, int[] columns) {
    BigDecimal a = all.get(0);
    return switch (name) {
      case "+" -> a;
      case "-" -> a.negate();
      case FormulaRewriter.PERCENT -> a.movePointLeft(2);
      case "ABS" -> a.abs();
      case "MIN" -> Collections.min(all);
      case "MAX" -> Collections.max(all);
      case "SUM" -> all.stream().reduce(BigDecimal.ZERO, (x, y) -> x.add(y, Arithmetic.EXACT));
      case "SQRT" -> Arithmetic.squareRoot(a, columns);
      case "POWER" -> Arithmetic.power(a, Arithmetic.exponent(all.get(1), columns), columns);
      case "LN" ->
          ofDouble(
              StrictMath.log(a.doubleValue()),
              "takes the logarithm of a number that is not above zero",
              columns);
      case "EXP" ->
          ofDouble(StrictMath.exp(a.doubleValue()), "reaches a number beyond 1e100", columns);
      case "ROUND" -> Arithmetic.round(a, orZero(all, 1), RoundingMode.HALF_UP, columns);
      case "ROUNDUP" -> Arithmetic.round(a, orZero(all, 1), RoundingMode.UP, columns);
      case "ROUNDDOWN" -> Arithmetic.round(a, orZero(all, 1), RoundingMode.DOWN, columns);
      case "FLOOR" -> multiple(all, RoundingMode.FLOOR, columns);
      case "CEILING" -> multiple(all, RoundingMode.CEILING, columns);
      case "MOD" -> Arithmetic.settle(a).subtract(multiple(all, RoundingMode.FLOOR, columns));
      case "PV" -> presentValue(all, columns);
      default -> throw FormulaParser.malformed(Text.quote(name) + " stands where a number belongs");
    };
  }

  private static BigDecimal orZero(List<BigDecimal> all, int index) {
    return index < all.size() ? all.get(index) : BigDecimal.ZERO;
  }

  /** Rounds the first number to a multiple of the second, or of 1. */
  private static BigDecimal multiple(List<BigDecimal> all, RoundingMode mode, int[] columns) {
    if (all.size() == 1) {
      return Arithmetic.settle(all.get(0)).setScale(0, mode);
    }
    BigDecimal steps = Arithmetic.divide(all.get(0), all.get(1), columns);
    return Arithmetic.settle(steps).setScale(0, mode).multiply(all.get(1), Arithmetic.EXACT);
  }

  private static BigDecimal ofDouble(double value, String otherwise, int[] columns) {
    if (!Double.isFinite(value)) {
      throw new FormulaFailure(FormulaFailure.Cause.OTHER, otherwise, columns);
    }
    return new BigDecimal(value, Arithmetic.OF_A_DOUBLE);
  }

  /** PV(rate, periods, payment, final value, paid in advance), with the payment's opposite sign. */
  private static BigDecimal presentValue(List<BigDecimal> all, int[] columns) {
    BigDecimal rate = Arithmetic.settle(all.get(0));
    BigDecimal periods = Arithmetic.settle(all.get(1));
    if (rate.abs().compareTo(BigDecimal.ONE) >= 0) {
      throw new FormulaFailure(
          FormulaFailure.Cause.OTHER,
          "gives PV a rate of 100% or more (write 8% or 0.08)",
          columns);
    }
    if (periods.signum() < 0 || periods.compareTo(BigDecimal.valueOf(MAX_PERIODS)) > 0) {
      throw new FormulaFailure(
          FormulaFailure.Cause.OTHER,
          "gives PV a number of periods outside 0 to " + MAX_PERIODS,
          columns);
    }
    BigDecimal growth = BigDecimal.ONE.add(rate);
    BigDecimal discount = Arithmetic.power(growth, periods.negate(), columns);
    BigDecimal annuity =
        rate.signum() == 0
            ? periods
            : Arithmetic.divide(BigDecimal.ONE.subtract(discount), rate, columns);
    BigDecimal payment = orZero(all, 4).signum() == 0 ? all.get(2) : all.get(2).multiply(growth);
    return payment
        .multiply(annuity)
        .add(orZero(all, 3).multiply(discount), Arithmetic.EXACT)
        .negate();
  }
}
