package dev.coppice.study;

import dev.coppice.files.formula.BadFormula;
import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Numeral;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.planning.Goal;
import java.math.BigDecimal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the arguments of the API. Each refusal starts with the flag that the value is for. */
final class Arguments {
  private static final int MAX_PLACES = 1000;

  private Arguments() {}

  static IllegalArgumentException refused(String flag, @Nullable String why) {
    return new IllegalArgumentException(flag + ": " + why);
  }

  static long millionths(String flag, String text) {
    try {
      return Amounts.parse(text);
    } catch (Refusal e) {
      throw refused(flag, e.getMessage());
    }
  }

  static Goal target(String text) {
    try {
      return Goal.cover(text);
    } catch (Refusal e) {
      throw refused("--cover", e.getMessage());
    }
  }

  /** Keeps every digit, since a profit may be summed with others before it is rounded. */
  static BigDecimal amount(String flag, String text) {
    String plain = Numeral.withoutPercentSign(text);
    millionths(flag, plain);
    try {
      BigDecimal value = new BigDecimal(plain);
      return Math.abs((long) value.scale()) > MAX_PLACES ? BigDecimal.ZERO : value;
    } catch (NumberFormatException exponentBeyondAnInt) {
      // It is within the limit, so it is zero or next to it.
      return BigDecimal.ZERO;
    }
  }

  static BigDecimal factor(String flag, String text) {
    BigDecimal factor = amount(flag, text);
    if (factor.signum() <= 0) {
      throw refused(flag, "give a factor above zero, such as 1000 or 0.001.");
    }
    return factor;
  }

  static double metres(String flag, double metres) {
    if (!Double.isFinite(metres) || metres < 0) {
      throw refused(flag, "give metres from zero up, such as 0.5 or 120.");
    }
    return metres;
  }

  static Formula formula(String flag, Function<String, Formula> parser, String text) {
    try {
      return parser.apply(text);
    } catch (BadFormula e) {
      throw refused(flag, e.getMessage());
    }
  }

  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
