package dev.coppice.results;

import dev.coppice.files.table.FileProblems;
import dev.coppice.network.model.Text;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Says why a file could not be used. */
public final class FileFailure {
  private FileFailure() {}

  /** The verb is "read" or "write". */
  public static FileProblems of(String verb, Path file, IOException cause) {
    String why = cause instanceof NoSuchFileException ? "no such file or folder" : cause.toString();
    return new FileProblems(
        "Cannot "
            + verb
            + " "
            + Text.printable(file.toString())
            + " ("
            + why
            + "). Check the path and its permissions.");
  }
}
