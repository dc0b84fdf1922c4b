package dev.coppice.files.geo;

/** A coordinate system that cannot be used. The message says why, without a remedy. */
public final class UnknownCrs extends Exception {
  private static final long serialVersionUID = 1;

  UnknownCrs(String message) {
    super(message, null, false, false);
  }
}
