package dev.coppice.planning;

import dev.coppice.network.Internal;
import dev.coppice.network.model.Amounts;
import dev.coppice.solver.Rate;

/** A question that has no answer for this tree. The message says what to ask instead. */
@Internal
public final class Unanswerable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unanswerable(String message) {
    super(message);
  }

  /** For a budget below the least that a plan is proved, or else only found, to cost. */
  static Unanswerable budget(long budget, long least, boolean proved) {
    return new Unanswerable(
        (proved ? "No plan fits" : "No plan was found for")
            + " a budget of "
            + Amounts.format(budget)
            + ": the root and the required nodes cost "
            + Amounts.format(least)
            + (proved
                ? ". Raise the budget, or lift a pin."
                : " on the cheapest routes found. Raise the budget or --route-effort, or lift a pin."));
  }

  /** For a target above the most that a plan is proved, or else only found, to earn. */
  static Unanswerable target(long target, Rate richest, boolean proved) {
    return new Unanswerable(
        (proved ? "No plan earns " : "No plan was found that earns ")
            + Amounts.format(target)
            + (proved ? ": the most that can be had is " : ": the most on the routes found is ")
            + Amounts.format(richest.profit())
            + (proved
                ? ". Lower the target, or give a share such as 100%."
                : ". Lower the target, or raise --route-effort."));
  }
}
