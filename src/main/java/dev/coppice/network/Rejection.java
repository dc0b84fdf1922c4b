package dev.coppice.network;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An event that was refused and changed nothing.
 *
 * @param reason the name of a {@link Reason}, or a code that a later release added
 * @param message the cause and the remedy, for people
 * @param original the start of the record's value, if there was one
 * @param limit with {@link Reason#TOO_MANY_NODES}, the limit that was in force
 */
public record Rejection(
    String reason,
    String message,
    @Nullable String networkId,
    @Nullable String eventId,
    int sourcePartition,
    long sourceOffset,
    long timestamp,
    @Nullable ByteBuffer original,
    @Nullable Long limit,
    int rulesVersion)
    implements Outcome {

  /** A rejection under the first version of the rules. */
  public Rejection(
      String reason,
      String message,
      @Nullable String networkId,
      @Nullable String eventId,
      int sourcePartition,
      long sourceOffset,
      long timestamp,
      @Nullable ByteBuffer original,
      @Nullable Long limit) {
    this(
        reason,
        message,
        networkId,
        eventId,
        sourcePartition,
        sourceOffset,
        timestamp,
        original,
        limit,
        1);
  }

  /** A read-only view with its own position, so reading it does not alter this record. */
  @Override
  public @Nullable ByteBuffer original() {
    return original == null ? null : original.asReadOnlyBuffer();
  }
}
