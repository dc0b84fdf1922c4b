package dev.coppice.wire;

import org.jspecify.annotations.Nullable;

/** Kafka or the registry gave no usable answer. It says nothing about any record, so try again. */
public final class Outage extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Outage(String message) {
    super(message);
  }

  public Outage(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
