package dev.coppice.network;

import org.jspecify.annotations.Nullable;

/** What became of an event. Every event has exactly one. */
public sealed interface Outcome permits Recommendation, Rejection {
  /** Null only if the event was rejected before its network was known. */
  @Nullable String networkId();

  /** The event's own id, if it had one. */
  @Nullable String eventId();

  /** The partition of the events topic that holds the event. */
  int sourcePartition();

  /** The event's offset; for an event in parts, that of the record which settled it. */
  long sourceOffset();

  /** When the broker appended that record, in milliseconds since 1970 UTC. */
  long timestamp();

  /** The version of the rules that judged the event. */
  int rulesVersion();
}
