package dev.coppice.network;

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

  Refusal(Reason reason, String message, @Nullable Long limit) {
    super(message, null, false, false);
    this.reason = reason;
    this.limit = limit;
  }

  public Reason reason() {
    return reason;
  }

  public @Nullable Long limit() {
    return limit;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
