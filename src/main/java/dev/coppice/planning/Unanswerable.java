package dev.coppice.planning;

/** A question that has no answer for this tree. The message says what to ask instead. */
public final class Unanswerable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unanswerable(String message) {
    super(message);
  }
}
