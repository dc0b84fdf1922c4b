package dev.coppice.network;

import dev.coppice.solver.Pins;

/** A planner's decision about a node that overrides the objective. */
public enum Pin {
  /** The objective decides. */
  NONE,
  /** The node and its ancestors are in the plan. */
  REQUIRED,
  /** The node and its descendants are out of the plan. */
  FORBIDDEN;

  /** The code that the solvers, the store and the history hash use. */
  @Internal
  public byte code() {
    return switch (this) {
      case NONE -> Pins.NONE;
      case REQUIRED -> Pins.REQUIRED;
      case FORBIDDEN -> Pins.FORBIDDEN;
    };
  }

  /** The inverse of {@link #code}. */
  @Internal
  public static Pin of(byte code) {
    return switch (code) {
      case Pins.NONE -> NONE;
      case Pins.REQUIRED -> REQUIRED;
      case Pins.FORBIDDEN -> FORBIDDEN;
      default -> throw new IllegalArgumentException("no pin has the code " + code);
    };
  }
}
