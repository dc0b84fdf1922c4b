package dev.coppice.files.source;

import java.nio.file.Path;

/** One thing to read. */
public sealed interface Input permits Input.File, MemoryTable {
  /** What messages call it. */
  String name();

  /** A file, or standard input for {@code -}. */
  record File(Path path) implements Input {
    @Override
    public String name() {
      return path.toString();
    }
  }
}
