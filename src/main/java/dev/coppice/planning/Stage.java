package dev.coppice.planning;

import dev.coppice.network.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a roll-out that one budget buys, with the fields of a {@link Phase}.
 *
 * @param phase its number, from 1
 * @param profit of all that is built by its end
 * @param cost of all that is built by its end
 * @param ratio that profit over that cost
 * @param planSize the number of nodes built by its end
 * @param marginalProfit of this stage alone
 * @param marginalCost of this stage alone
 * @param marginalRatio of this stage alone; null if it costs nothing
 * @param added the ids that it builds, sorted
 * @param overBudget whether it costs more than a stage may, as one of its nodes does alone
 * @param onFrontier whether it ends on the frontier. If so, and unless it loses money, no plan that
 *     costs as little earns more
 */
public record Stage(
    int phase,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    String marginalProfit,
    String marginalCost,
    @Nullable Double marginalRatio,
    List<String> added,
    boolean overBudget,
    boolean onFrontier) {
  /** Later releases may add fields. */
  @Internal
  public Stage {}
}
