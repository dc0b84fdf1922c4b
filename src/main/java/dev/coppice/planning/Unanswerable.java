package dev.coppice.planning;

import dev.coppice.network.Internal;

/** A question that has no answer for this tree. The message says what to ask instead. */
@Internal
public final class Unanswerable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unanswerable(String message) {
    super(message);
  }
}
