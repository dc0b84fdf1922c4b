package dev.coppice.network.model;

import dev.coppice.network.Internal;

/**
 * The settings that shape an outcome.
 *
 * @param mostNodes a network may not grow past this
 * @param wholePlanNodes a plan up to this size is listed whole
 */
@Internal
public record Rules(int mostNodes, int wholePlanNodes) {
  public static final Rules DEFAULT = new Rules(Limits.DEFAULT_NODES, 1000);
}
