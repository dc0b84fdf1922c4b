package dev.coppice.network;

/** Where and when an event was logged. */
@Internal
public record Source(int partition, long offset, long timestamp) {
  /** For an event that came from no log. */
  public static final Source NONE = new Source(-1, -1, 0);
}
