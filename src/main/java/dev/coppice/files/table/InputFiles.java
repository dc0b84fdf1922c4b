package dev.coppice.files.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads files and standard input within the size limit, and keeps a list of what it read. */
public final class InputFiles {
  /** For a file, and for all that one archive unpacks to. */
  public static final int MOST_BYTES = 1 << 30;

  private static final int BUFFER_BYTES = 1 << 16;
  private static final String MORE_HEAP = "Give Java more, as with -Xmx4g, or cut the file down.";

  private final InputStream standardInput;
  private final Set<SourceFile> read = new LinkedHashSet<>();
  private final boolean listsSources;
  private boolean standardInputIsRead;

  /** Without {@code listsSources}, no time goes on checksums, and {@link #sources} stays empty. */
  public InputFiles(InputStream standardInput, boolean listsSources) {
    this.listsSources = listsSources;
    this.standardInput = standardInput;
  }

  public List<SourceFile> sources() {
    return List.copyOf(read);
  }

  /**
   * Reads a file whole and once, which lets a pipe stand in for it. {@code -} is standard input.
   */
  public InputFile read(Path file) throws UnreadableFile {
    try {
      return readWhole(file);
    } catch (OutOfMemoryError e) {
      throw exhaustsHeap(Place.of(file.toString()));
    }
  }

  private InputFile readWhole(Path file) throws UnreadableFile {
    boolean piped = file.toString().equals("-");
    Place place = Place.of(piped ? "standard input" : file.toString());
    byte[] bytes;
    try {
      bytes = piped ? readStandardInput(place) : readFile(file, place);
    } catch (NoSuchFileException e) {
      throw new UnreadableFile(place, "there is no such file. Check the name and the folder.");
    } catch (AccessDeniedException e) {
      throw new UnreadableFile(place, "permission to read it was denied. Check its permissions.");
    } catch (IOException e) {
      throw new UnreadableFile(
          place, "it cannot be read (" + e.getMessage() + "). Close it in other programs.");
    }
    if (listsSources) {
      read.add(
          new SourceFile(
              place.source(), bytes.length, HexFormat.of().formatHex(sha256().digest(bytes))));
    }
    if (TextDecoder.startsWith(bytes, 0x1f, 0x8b)) {
      return new InputFile(place.source(), gunzip(bytes, place), null);
    }
    return new InputFile(place.source(), bytes, !piped && Files.isRegularFile(file) ? file : null);
  }

  /** How much may be unpacked into memory. The bytes, their text and the rows each need room. */
  public static int maxUnpacked() {
    return (int) Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 3);
  }

  /**
   * Counts a stream's bytes without keeping them, so that a small archive cannot fill the heap. It
   * stops as soon as there are more than {@code most}.
   */
  static long count(InputStream in, long most) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    long size = 0;
    for (int count = 0; count >= 0 && size <= most; count = in.read(buffer)) {
      size += count;
    }
    return size;
  }

  public static UnreadableFile unpacksTooLarge(Place place, long size) {
    return new UnreadableFile(
        place,
        size > MOST_BYTES
            ? "this unpacks to over 1 GiB, which is the limit. Drop unused columns, or split it."
            : "this unpacks to "
                + (size >> 20)
                + " MiB, over a third of Java's heap. "
                + MORE_HEAP);
  }

  /** For an {@link OutOfMemoryError} while one file was read, whose data has been let go since. */
  public static UnreadableFile exhaustsHeap(Place place) {
    return new UnreadableFile(
        place,
        "this does not fit into Java's heap of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MiB. "
            + MORE_HEAP);
  }

  /** The file beside this one that has another extension, in lower or upper case, or null. */
  public byte @Nullable [] readBeside(InputFile file, String extension) throws UnreadableFile {
    Path path = file.path();
    for (String each :
        path == null ? List.<String>of() : List.of(extension, extension.toUpperCase(Locale.ROOT))) {
      Path other = Path.of(file.name().replaceFirst("\\.[^./\\\\]*$", "") + each);
      if (Files.isRegularFile(other)) {
        return read(other).bytes();
      }
    }
    return null;
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256.", e);
    }
  }

  private byte[] readStandardInput(Place place) throws IOException, UnreadableFile {
    if (standardInputIsRead) {
      throw new UnreadableFile(
          place, "it can be read only once. Give '-' for one file, and name the others.");
    }
    standardInputIsRead = true;
    return readStream(standardInput, place);
  }

  private static byte[] readFile(Path file, Place place) throws IOException, UnreadableFile {
    if (Files.isDirectory(file)) {
      OtherFormats.refuse(place.source(), new byte[0]);
      throw new UnreadableFile(place, "this is a folder. Name the files in it.");
    }
    if (Files.size(file) > MOST_BYTES) {
      throw tooLarge(place);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Files.isRegularFile(file)
          ? readSized(in, (int) Files.size(file), place)
          : readStream(in, place);
    }
  }

  /** In pieces, as Java would pass one large read through a native buffer of the same size. */
  private static byte[] readSized(InputStream in, int size, Place place)
      throws IOException, UnreadableFile {
    byte[] bytes = new byte[size];
    for (int at = 0; at < size; ) {
      int count = in.read(bytes, at, Math.min(BUFFER_BYTES, size - at));
      if (count < 0) {
        return Arrays.copyOf(bytes, at);
      }
      at += count;
    }
    // The file may have grown, or be one of those that do not tell their size.
    byte[] more = readStream(in, place);
    if (more.length > MOST_BYTES - size) {
      throw tooLarge(place);
    }
    return more.length == 0
        ? bytes
        : ByteBuffer.allocate(size + more.length).put(bytes).put(more).array();
  }

  private static byte[] readStream(InputStream in, Place place) throws IOException, UnreadableFile {
    byte[] bytes = in.readNBytes(MOST_BYTES);
    if (bytes.length == MOST_BYTES && in.read() >= 0) {
      throw tooLarge(place);
    }
    return bytes;
  }

  private static UnreadableFile tooLarge(Place place) {
    return new UnreadableFile(place, "this is over 1 GiB. Drop unused columns, or split it.");
  }

  private static byte[] gunzip(byte[] packed, Place place) throws UnreadableFile {
    try (InputStream counted = new GZIPInputStream(new ByteArrayInputStream(packed), BUFFER_BYTES);
        InputStream kept = new GZIPInputStream(new ByteArrayInputStream(packed), BUFFER_BYTES)) {
      long size = count(counted, MOST_BYTES);
      if (size > maxUnpacked()) {
        throw unpacksTooLarge(place, size);
      }
      byte[] bytes = new byte[(int) size];
      kept.readNBytes(bytes, 0, bytes.length);
      if (TextDecoder.startsWith(bytes, 0x1f, 0x8b)) {
        throw new UnreadableFile(place, "this is compressed with gzip twice. Unpack it once.");
      }
      return bytes;
    } catch (IOException e) {
      throw new UnreadableFile(
          place, "this gzip file is cut short or damaged. Copy or compress it again.");
    }
  }
}
