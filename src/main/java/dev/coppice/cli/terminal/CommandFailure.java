package dev.coppice.cli.terminal;

import dev.coppice.network.model.Text;
import dev.coppice.results.FileFailure;
import java.io.IOException;
import java.nio.file.Path;

/** Ends a command with a message and an exit status. */
public final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  private CommandFailure(int status, String message) {
    super(message);
    this.status = status;
  }

  public static CommandFailure usage(String message) {
    return new CommandFailure(ExitStatus.USAGE, message);
  }

  public static CommandFailure refused(String message) {
    return new CommandFailure(ExitStatus.REFUSED, message);
  }

  public static CommandFailure file(String verb, Path file, IOException cause) {
    return refused(FileFailure.of(verb, file, cause).getMessage());
  }

  public static CommandFailure noNetwork(String networkId) {
    return refused(
        "The network "
            + Text.quote(networkId)
            + " has no recommendation yet. Check the id, or create it with 'coppice import'.");
  }

  public int status() {
    return status;
  }
}
