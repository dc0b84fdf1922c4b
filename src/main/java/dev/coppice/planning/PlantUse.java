package dev.coppice.planning;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A plant that a plan uses.
 *
 * @param id its node
 * @param cost its own; for the only plant, with the root's
 * @param customers how many it serves
 * @param load what it must supply, after diversity; null without loads
 */
public record PlantUse(String id, String cost, int customers, @Nullable Double load) {
  /** Later releases may add fields. */
  @Internal
  public PlantUse {}
}
