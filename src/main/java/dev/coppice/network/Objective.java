package dev.coppice.network;

import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.solver.Rate;
import org.jspecify.annotations.Nullable;

/**
 * What a plan maximises.
 *
 * @param rate decimal text, given with {@link Kind#HURDLE} only
 */
public record Objective(Kind kind, @Nullable String rate) {
  /** The default: total profit over total cost. */
  public static final Objective MAX_RATIO = new Objective(Kind.MAX_RATIO, null);

  /** The two objectives. */
  public enum Kind {
    /** Total profit over total cost. */
    MAX_RATIO,
    /** Total profit less a rate times total cost. */
    HURDLE
  }

  /** Total profit less {@code rate} times total cost. */
  public static Objective hurdle(String rate) {
    return new Objective(Kind.HURDLE, rate);
  }

  /**
   * The rate to clear, or null for the best ratio.
   *
   * @throws Refusal if the rate is missing, superfluous or no amount
   */
  @Internal
  public @Nullable Rate hurdleRate() {
    if ((kind == Kind.HURDLE) != (rate != null)) {
      throw new Refusal(
          Reason.INVALID_OBJECTIVE,
          rate == null
              ? "The objective HURDLE has no rate. Add one, such as \"0.12\"."
              : "The objective MAX_RATIO takes no rate, but has "
                  + Text.quote(rate)
                  + ". Drop it, or use HURDLE.");
    }
    try {
      return rate == null ? null : new Rate(Amounts.parse(rate), Amounts.ONE);
    } catch (Refusal refusal) {
      throw refusal.in("The hurdle rate");
    }
  }

  /** The objective with this {@link #hurdleRate}, its rate in plain form. */
  @Internal
  public static Objective of(@Nullable Rate hurdle) {
    return hurdle == null ? MAX_RATIO : hurdle(Amounts.format(hurdle.profit()));
  }
}
