package dev.coppice.json;

import dev.coppice.network.Reason;

/** JSON that is not an event. The message names the field and the remedy. */
public final class BadJson extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  public BadJson(String message) {
    this(Reason.INVALID_JSON, message);
  }

  BadJson(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** What the service rejects such a record as. */
  public Reason reason() {
    return reason;
  }
}
