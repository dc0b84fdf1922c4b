package dev.coppice.cli;

import dev.coppice.network.Text;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Ends a command with a message and an exit status. */
final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  private Failure(int status, String message) {
    super(message);
    this.status = status;
  }

  static Failure usage(String message) {
    return new Failure(Main.USAGE, message);
  }

  static Failure refused(String message) {
    return new Failure(Main.REFUSED, message);
  }

  static Failure file(String verb, Path file, IOException cause) {
    String why = cause instanceof NoSuchFileException ? "no such file or folder" : cause.toString();
    return refused(
        "Cannot "
            + verb
            + " "
            + Text.printable(file.toString())
            + " ("
            + why
            + "). Check the path and its permissions.");
  }

  static Failure noNetwork(String networkId) {
    return refused(
        "The network "
            + Text.quote(networkId)
            + " has no recommendation yet. Check the id, or create it with 'coppice import'.");
  }

  int status() {
    return status;
  }
}
