package dev.coppice.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.coppice.files.table.FileProblems;
import dev.coppice.network.model.Text;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/**
 * A file that is written whole or not at all. The content goes to a hidden file beside it, which
 * then takes its place, so a failed run leaves an earlier file as it was.
 */
public final class OutputFile {
  private static final String GZIP = ".gz";

  /** Writes the content to a destination. */
  public interface Content<T> {
    void writeTo(T destination) throws IOException;
  }

  private final Path path;

  /** Checks at once that the file can be made, so that a mistake shows before any slow work. */
  public OutputFile(Path path) {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw new FileProblems(this + " is a folder. Give the name of a file in it.");
    }
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new FileProblems("Cannot write " + this + ": its folder does not exist. Make it.");
    }
    if (Files.exists(path) ? !Files.isWritable(path) : !Files.isWritable(folder)) {
      throw new FileProblems("Cannot write " + this + ". Check its permissions.");
    }
  }

  /** In lower case, without its dot and without any {@code .gz}. Empty if there is none. */
  public String extension() {
    String name = lowerCaseName();
    name = isGzip() ? name.substring(0, name.length() - GZIP.length()) : name;
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  public boolean isGzip() {
    return lowerCaseName().endsWith(GZIP);
  }

  public boolean isSameAs(Path other) {
    try {
      return Files.isRegularFile(path) && Files.isSameFile(path, other);
    } catch (IOException absent) {
      return false;
    }
  }

  /** Writes UTF-8, compressed if the name ends in {@code .gz}. */
  public void writeText(Content<Writer> content) {
    write(
        file -> {
          try (OutputStream bytes = Files.newOutputStream(file);
              Writer out =
                  new BufferedWriter(
                      new OutputStreamWriter(
                          isGzip() ? new GZIPOutputStream(bytes) : bytes, UTF_8))) {
            content.writeTo(out);
          }
        });
  }

  /** Hands the content an empty file to fill. A device or a pipe is written as it is. */
  public void write(Content<Path> content) {
    try {
      if (!Files.exists(path)) {
        replace(path.toAbsolutePath(), content);
      } else if (Files.isRegularFile(path)) {
        replace(path.toRealPath(), content);
      } else {
        content.writeTo(path);
      }
    } catch (IOException e) {
      throw FileFailure.of("write", path, e);
    }
  }

  @Override
  public String toString() {
    return Text.printable(path.toString());
  }

  private static void replace(Path target, Content<Path> content) throws IOException {
    Path draft = Files.createFile(target.resolveSibling(".coppice-" + UUID.randomUUID() + ".tmp"));
    // For a run that is ended by a signal.
    draft.toFile().deleteOnExit();
    try {
      PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
      if (old != null && Files.exists(target)) {
        Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
      }
      content.writeTo(draft);
      try (FileChannel written = FileChannel.open(draft, WRITE)) {
        written.force(true);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private String lowerCaseName() {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
  }
}
