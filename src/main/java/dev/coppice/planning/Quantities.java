package dev.coppice.planning;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How much a plan builds.
 *
 * @param customers on a map the buildings, and in tables the nodes with a profit above zero
 * @param length of all links, in metres; null if some link has none
 * @param load the customers' loads, summed with no diversity; null without loads
 */
public record Quantities(int customers, @Nullable Double length, @Nullable Double load) {
  /** Later releases may add fields. */
  @Internal
  public Quantities {}
}
