package dev.coppice.planning;

import dev.coppice.network.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a roll-out: the nodes that the next lower hurdle lets in.
 *
 * @param phase its number, from 1
 * @param profit of all that is built by its end
 * @param cost of all that is built by its end
 * @param ratio that profit over that cost
 * @param planSize the number of nodes built by its end
 * @param marginalProfit of this phase alone
 * @param marginalCost of this phase alone
 * @param marginalRatio of this phase alone; null if it costs nothing
 * @param added the ids that it builds, sorted
 */
public record Phase(
    int phase,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    String marginalProfit,
    String marginalCost,
    @Nullable Double marginalRatio,
    List<String> added) {
  /** Later releases may add fields. */
  @Internal
  public Phase {}
}
