package dev.coppice.network.model;

import dev.coppice.network.Internal;
import dev.coppice.network.Reason;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Converts between decimal text and exact millionths. */
@Internal
public final class Amounts {
  /** Millionths in one unit. */
  public static final long ONE = 1_000_000;

  private static final int PLACES = 6;
  private static final int WHOLE_DIGITS = 13;
  private static final long NOT_PLAIN = Long.MIN_VALUE;
  private static final BigDecimal MOST = BigDecimal.valueOf(Limits.TOTAL, PLACES);
  private static final Pattern DECIMAL =
      Pattern.compile("([+-]?(?:[0-9]+\\.?[0-9]*|\\.[0-9]+))(?:[eE]([+-]?[0-9]+))?");

  private Amounts() {}

  /**
   * Reads a decimal with an optional exponent, rounding half-even to six places.
   *
   * @throws Refusal if it is no decimal, or beyond {@link Limits#TOTAL}
   */
  public static long parse(String text) {
    long plain = parsePlain(text);
    if (plain != NOT_PLAIN) {
      return plain;
    }
    Matcher match = DECIMAL.matcher(text);
    if (text.length() > Limits.AMOUNT_CHARS || !match.matches()) {
      throw new Refusal(
          Reason.MALFORMED_AMOUNT,
          Text.quote(text)
              + " is not an amount. Write a decimal such as 1250.5, in at most "
              + Limits.AMOUNT_CHARS
              + " characters.");
    }
    // Past 1,000 every exponent has the same effect on 64 digits: out of range, or zero.
    double exponent = match.group(2) == null ? 0 : Double.parseDouble(match.group(2));
    int power = (int) Math.max(-1000, Math.min(1000, exponent));
    return round(new BigDecimal(match.group(1)).scaleByPowerOfTen(power), text);
  }

  /**
   * Rounds half-even to millionths, quickly whatever the exponent.
   *
   * @param shown how a refusal quotes the value
   * @throws Refusal if the result is beyond {@link Limits#TOTAL}
   */
  public static long round(BigDecimal value, String shown) {
    long wholeDigits = (long) value.precision() - value.scale();
    if (value.signum() == 0 || wholeDigits < -PLACES) {
      return 0;
    }
    if (wholeDigits < WHOLE_DIGITS && value.scale() >= 0 && value.scale() <= PLACES) {
      long millionths = value.scaleByPowerOfTen(value.scale()).longValue();
      for (int places = value.scale(); places < PLACES; places++) {
        millionths *= 10;
      }
      return millionths;
    }
    if (wholeDigits <= WHOLE_DIGITS) {
      BigDecimal rounded = value.setScale(PLACES, RoundingMode.HALF_EVEN);
      if (rounded.abs().compareTo(MOST) <= 0) {
        return rounded.unscaledValue().longValueExact();
      }
    }
    throw new Refusal(
        Reason.AMOUNT_OUT_OF_RANGE,
        Text.quote(shown) + " is beyond the limit of 9e12. Use a larger unit, such as thousands.");
  }

  /** Plain decimal text with no trailing zeros. */
  public static String format(long millionths) {
    long fraction = Math.abs(millionths % ONE);
    if (fraction == 0) {
      return Long.toString(millionths / ONE);
    }
    StringBuilder out = new StringBuilder(22);
    if (millionths < 0) {
      out.append('-');
    }
    int point = out.append(Math.abs(millionths / ONE)).length();
    // Adding ONE supplies the leading zeros, and a digit to overwrite with the point.
    out.append(ONE + fraction).setCharAt(point, '.');
    int end = out.length();
    while (out.charAt(end - 1) == '0') {
      end--;
    }
    return out.substring(0, end);
  }

  /** A rate for reading, or null if it has no cost. */
  public static @Nullable Double ratio(Rate rate) {
    return rate.isFinite() ? Double.valueOf((double) rate.profit() / (double) rate.cost()) : null;
  }

  /** The usual case without allocation: up to 12 digits, then up to 6 places. */
  private static long parsePlain(String text) {
    boolean negative = text.startsWith("-");
    long value = 0;
    int whole = 0;
    int places = -1;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' && places < 0) {
        places = 0;
      } else if (c >= '0'
          && c <= '9'
          && (places < 0 ? ++whole < WHOLE_DIGITS : ++places <= PLACES)) {
        value = value * 10 + (c - '0');
      } else {
        return NOT_PLAIN;
      }
    }
    if (whole == 0) {
      return NOT_PLAIN;
    }
    for (int i = Math.max(places, 0); i < PLACES; i++) {
      value *= 10;
    }
    return negative ? -value : value;
  }
}
