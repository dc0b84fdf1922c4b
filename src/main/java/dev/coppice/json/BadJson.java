package dev.coppice.json;

/** JSON that is not an event. The message names the field and the remedy. */
public final class BadJson extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadJson(String message) {
    super(message);
  }
}
