package dev.coppice.network;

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
    MAX_RATIO,
    HURDLE
  }

  /** Total profit less {@code rate} times total cost. */
  public static Objective hurdle(String rate) {
    return new Objective(Kind.HURDLE, rate);
  }
}
