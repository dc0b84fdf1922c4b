package dev.coppice.network.model;

import dev.coppice.network.Internal;

/** Where and when an event was logged. */
@Internal
public record LogPosition(int partition, long offset, long timestamp) {
  /** For an event that came from no log. */
  public static final LogPosition NONE = new LogPosition(-1, -1, 0);
}
