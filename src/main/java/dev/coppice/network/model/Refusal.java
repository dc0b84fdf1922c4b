package dev.coppice.network.model;

import dev.coppice.network.Internal;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Bad input, on its way to becoming a {@link Rejection}. It is no bug, so it has no stack trace.
 */
@Internal
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;
  private final @Nullable Long limit;

  public Refusal(Reason reason, String message) {
    this(reason, message, null);
  }

  public Refusal(Reason reason, String message, @Nullable Long limit) {
    super(message, null, false, false);
    this.reason = reason;
    this.limit = limit;
  }

  /** The same refusal, saying where the value at the start of its message was found. */
  public Refusal in(String place) {
    return new Refusal(reason, place + ": " + getMessage(), limit);
  }

  /** The outcome that reports this refusal. */
  public Rejection toRejection(
      @Nullable String networkId,
      @Nullable String eventId,
      LogPosition source,
      byte @Nullable [] original,
      RulesVersion rules) {
    ByteBuffer kept =
        original == null
            ? null
            : ByteBuffer.wrap(
                Arrays.copyOf(original, Math.min(original.length, Limits.ORIGINAL_BYTES)));
    return new Rejection(
        reason.name(),
        getMessage(),
        echo(networkId),
        echo(eventId),
        source.partition(),
        source.offset(),
        source.timestamp(),
        kept,
        limit,
        rules.number());
  }

  /** An overlong id is left out, or the rejection could outgrow a record. */
  private static @Nullable String echo(@Nullable String id) {
    return id != null && id.length() <= Limits.ORIGINAL_BYTES ? id : null;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
