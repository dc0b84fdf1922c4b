package dev.coppice.files.geo;

/**
 * So many streets lie within the snapping distance of each other that joining them would take
 * minutes.
 */
public final class TooDenseException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TooDenseException() {
    super(null, null, false, false);
  }
}
