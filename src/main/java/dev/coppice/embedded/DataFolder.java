package dev.coppice.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.coppice.config.SetupException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;

/** The folder that holds all of an embedded stack's data, locked for one process. */
public final class DataFolder implements AutoCloseable {
  private static final int FORMAT = 1;
  private static final int PROBE_BYTES = 64 << 10;

  private final Path root;
  private final FileChannel lock;

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Creates the folder if need be, and locks it until it is closed or the process ends. */
  public static DataFolder open(Path path) {
    Path root = path.toAbsolutePath().normalize();
    if (root.toString().contains(",")) {
      throw new SetupException(
          "The data folder "
              + root
              + " has a comma in its path, which Kafka reads as two folders. Choose another with --data-dir.");
    }
    try {
      Files.createDirectories(root);
      Path format = root.resolve("format");
      if (Files.exists(format)) {
        String found = Files.readString(format).strip();
        SetupException.checkFormat(
            "The data folder " + root,
            found.matches("[0-9]{1,9}") ? Integer.parseInt(found) : 0,
            FORMAT);
      }
      FileChannel lock = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new SetupException(
            "The data folder "
                + root
                + " is in use by another Coppice. Stop that one, or choose another folder with --data-dir.");
      }
      DataFolder folder = new DataFolder(root, lock);
      try {
        folder.probe();
        replace(format, FORMAT + "\n");
      } catch (IOException e) {
        lock.close();
        throw e;
      }
      return folder;
    } catch (IOException e) {
      throw new SetupException(
          "Cannot use the data folder "
              + root
              + " ("
              + e
              + "). If its disk is full, make room. Otherwise choose a writable folder with --data-dir.",
          e);
    }
  }

  public Path logFile() {
    return root.resolve("coppice.log");
  }

  Path kafka() {
    return root.resolve("kafka");
  }

  Path schemas() {
    return root.resolve("schemas.json");
  }

  Path state() {
    return root.resolve("state");
  }

  /** The cause and the remedy if the folder cannot be written now. */
  Optional<String> writeProblem() {
    try {
      probe();
      return Optional.empty();
    } catch (IOException e) {
      // Running out of file handles says nothing about the disk, and passes.
      return String.valueOf(e.getMessage()).contains("Too many open files")
          ? Optional.empty()
          : Optional.of(
              "Cannot write to the data folder "
                  + root
                  + " ("
                  + e
                  + "). If its disk is full, make room without deleting from that folder, and start again. No event that was acknowledged is lost.");
    }
  }

  /** A real write, since free space alone shows neither a quota nor a lack of inodes. */
  private void probe() throws IOException {
    Path file = root.resolve("probe");
    try {
      Files.write(file, new byte[PROBE_BYTES]);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  /** Writes a file so that a crash leaves either the old content or the new. */
  static void replace(Path file, String content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.writeString(draft, content, UTF_8, CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }
}
