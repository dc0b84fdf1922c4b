package dev.coppice.config;

/** A setting, topic, port or folder that Coppice cannot work with. The message has the remedy. */
public final class SetupException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public SetupException(String message) {
    super(message);
  }

  public SetupException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Refuses stored data in a format that this release does not know. */
  public static void checkFormat(String what, int found, int known) {
    if (found != known) {
      throw new SetupException(
          what
              + " has format "
              + found
              + ", and this release reads format "
              + known
              + ". Use the release that wrote it, or a later one.");
    }
  }
}
