package dev.coppice.planning;

import dev.coppice.network.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a plan comes to, beyond its profit and cost.
 *
 * @param quantities null unless lengths or loads are known
 * @param investment null without a discount rate
 * @param materials by rising capacity; null without a catalogue
 * @param plants null unless there are several, or they have a cost or a capacity
 */
public record Costing(
    @Nullable Quantities quantities,
    @Nullable Investment investment,
    @Nullable List<Material> materials,
    @Nullable List<PlantUse> plants) {
  /** Later releases may add fields. */
  @Internal
  public Costing {}
}
