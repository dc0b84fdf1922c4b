package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.solver.knapsack.Limit;
import java.math.BigInteger;
import java.util.function.LongSupplier;

/**
 * A budget to fill or a target to cover, as it was asked.
 *
 * @param amount in millionths, of a unit or of a percent
 */
@Internal
public record Goal(Kind kind, long amount) {
  /** What the amount is. */
  public enum Kind {
    BUDGET,
    PROFIT,
    /** A percentage of the most that any plan earns. */
    SHARE
  }

  private static final long WHOLE = 100 * Amounts.ONE;

  public static Goal fill(long budget) {
    return new Goal(Kind.BUDGET, budget);
  }

  /**
   * Reads a budget as millionths. A share is refused, since 40% would pass for the amount 0.4.
   *
   * @throws Refusal if it is no amount
   */
  public static long parseBudget(String text) {
    if (text.endsWith("%")) {
      throw new Refusal(
          Reason.MALFORMED_AMOUNT,
          Text.quote(text) + " is a share, and a budget is an amount. Give one such as 250000.");
    }
    return Amounts.parse(text);
  }

  /**
   * Reads an amount, or a share such as {@code 90%}.
   *
   * @throws Refusal if it is neither
   */
  public static Goal cover(String text) {
    if (!text.endsWith("%")) {
      return new Goal(Kind.PROFIT, Amounts.parse(text));
    }
    long share = Amounts.parse(text.substring(0, text.length() - 1).stripTrailing());
    if (share < 0 || share > WHOLE) {
      throw new Refusal(
          Reason.AMOUNT_OUT_OF_RANGE,
          Text.quote(text)
              + " is no share of the most that a plan earns. Give one from 0% to 100%.");
    }
    return new Goal(Kind.SHARE, share);
  }

  /** A share is rounded up. If every plan loses, any share asks for the smallest loss. */
  public Limit limit(LongSupplier mostProfit) {
    if (kind != Kind.SHARE) {
      return new Limit(kind == Kind.BUDGET, amount);
    }
    long most = mostProfit.getAsLong();
    BigInteger part = ExactArithmetic.floor(ExactArithmetic.times(-most, amount), WHOLE).negate();
    return Limit.target(Math.min(most, part.longValueExact()));
  }

  /** As it would be typed. */
  public String flags() {
    String text = Amounts.format(amount);
    return switch (kind) {
      case BUDGET -> "--budget " + text + " --fill";
      case PROFIT -> "--cover " + text;
      case SHARE -> "--cover " + text + "%";
    };
  }
}
