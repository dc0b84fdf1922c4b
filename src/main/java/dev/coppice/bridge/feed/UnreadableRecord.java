package dev.coppice.bridge.feed;

/** A key or a value that does not decode. It is no bug, so it has no stack trace. */
final class UnreadableRecord extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnreadableRecord(String message) {
    super(message, null, false, false);
  }
}
