package dev.coppice.files.formula;

import dev.coppice.files.formula.FormulaFailure.Cause;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Decimal arithmetic in bounded time. Sums and products are exact up to 100 digits. A quotient has
 * 50 places, and is cut to 30 before anything is decided on it, so that {@code 2 / 3 * 3} is 2.
 */
final class Arithmetic {
  static final MathContext EXACT = new MathContext(100, RoundingMode.HALF_EVEN);

  static final MathContext OF_A_DOUBLE = new MathContext(15);
  private static final int MOST_POWER = 100;
  private static final int MOST_WHOLE_DIGITS = 100;
  private static final int QUOTIENT_PLACES = 50;
  private static final int SETTLED_PLACES = 30;
  private static final int SMALLEST_POWER = -1000;

  private Arithmetic() {}

  static BigDecimal settle(BigDecimal value) {
    return value.scale() > SETTLED_PLACES
        ? value.setScale(SETTLED_PLACES, RoundingMode.HALF_EVEN)
        : value;
  }

  static int compare(BigDecimal a, BigDecimal b) {
    return settle(a).compareTo(settle(b));
  }

  static BigDecimal bounded(BigDecimal value, int[] columns) {
    long digits = wholeDigits(value);
    if (digits < SMALLEST_POWER || value.signum() == 0) {
      return BigDecimal.ZERO;
    }
    if (digits > MOST_WHOLE_DIGITS) {
      throw new FormulaFailure(Cause.OTHER, "reaches a number beyond 1e100", columns);
    }
    return value;
  }

  static BigDecimal divide(BigDecimal a, BigDecimal b, int[] columns) {
    long leadingZeros = Math.max(0, wholeDigits(b) - wholeDigits(a));
    int places = QUOTIENT_PLACES + (int) leadingZeros;
    return a.divide(divisor(b, columns), places, RoundingMode.HALF_EVEN);
  }

  static BigDecimal divisor(BigDecimal value, int[] columns) {
    if (settle(value).signum() == 0) {
      throw new FormulaFailure(Cause.OTHER, "divides by zero", columns);
    }
    return value;
  }

  static BigDecimal exponent(BigDecimal value, int[] columns) {
    if (value.abs().compareTo(BigDecimal.valueOf(MOST_POWER)) > 0) {
      throw new FormulaFailure(Cause.OTHER, "has a power beyond " + MOST_POWER, columns);
    }
    return settle(value);
  }

  /** A fractional power has the 15 digits of a double, the same on every machine. */
  static BigDecimal power(BigDecimal base, BigDecimal exponent, int[] columns) {
    if (exponent.signum() < 0) {
      return divide(BigDecimal.ONE, power(base, exponent.negate(), columns), columns);
    }
    int whole = exponent.intValue();
    BigDecimal fraction = exponent.subtract(BigDecimal.valueOf(whole));
    BigDecimal result = bounded(base.pow(whole, EXACT), columns);
    if (fraction.signum() == 0) {
      return result;
    }
    double root = StrictMath.pow(rootOf(base, columns).doubleValue(), fraction.doubleValue());
    return result.multiply(new BigDecimal(root, OF_A_DOUBLE), EXACT);
  }

  static BigDecimal squareRoot(BigDecimal value, int[] columns) {
    return rootOf(value, columns).sqrt(new MathContext(QUOTIENT_PLACES));
  }

  static BigDecimal round(BigDecimal value, BigDecimal places, RoundingMode mode, int[] columns) {
    if (places.abs().compareTo(BigDecimal.valueOf(SETTLED_PLACES)) > 0) {
      throw new FormulaFailure(Cause.OTHER, "rounds to more than 30 places", columns);
    }
    return settle(value).setScale(places.intValue(), mode);
  }

  private static BigDecimal rootOf(BigDecimal value, int[] columns) {
    if (value.signum() < 0) {
      throw new FormulaFailure(Cause.OTHER, "takes the root of a negative number", columns);
    }
    return value;
  }

  private static long wholeDigits(BigDecimal value) {
    return (long) value.precision() - value.scale();
  }
}
