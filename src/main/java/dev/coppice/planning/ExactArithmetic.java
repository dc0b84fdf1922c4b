package dev.coppice.planning;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** Arithmetic on millionths whose results may not fit a long. */
final class ExactArithmetic {
  private static final int PLACES = 6;

  private ExactArithmetic() {}

  static BigInteger times(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }

  /** The quotient, rounded towards minus infinity. */
  static BigInteger floor(BigInteger dividend, long divisor) {
    return new BigDecimal(dividend)
        .divide(BigDecimal.valueOf(divisor), 0, RoundingMode.FLOOR)
        .toBigInteger();
  }

  static String format(BigInteger millionths) {
    return new BigDecimal(millionths, PLACES).stripTrailingZeros().toPlainString();
  }
}
