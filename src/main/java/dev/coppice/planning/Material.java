package dev.coppice.planning;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A line of a bill of materials: all the links of one size.
 *
 * @param size its name in the catalogue
 * @param length in metres; null if some link has none
 * @param cost of those links, without the cost of connecting their nodes
 */
public record Material(String size, @Nullable Double length, String cost) {
  /** Later releases may add fields. */
  @Internal
  public Material {}
}
