package dev.coppice.files.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The entries of a zip in memory. All that is unpacked from it counts towards one size limit. */
public final class ZipArchive {
  private final InputFile file;
  private final ZipFile zip;
  private final Map<String, ZipArchiveEntry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> counted = new HashSet<>();
  private long unpacked;

  public ZipArchive(InputFile file) throws UnreadableFile {
    this.file = file;
    try {
      // It reads from memory, so there is nothing to close.
      zip = ZipFile.builder().setByteArray(file.bytes()).get();
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
    Collections.list(zip.getEntries())
        .forEach(entry -> entries.putIfAbsent(entry.getName(), entry));
  }

  /** The names that match, in any case. The resource forks that a Mac adds are left out. */
  public List<String> names(String regex) {
    Pattern wanted = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    return entries.keySet().stream()
        .filter(name -> wanted.matcher(name).matches() && !("/" + name).contains("/._"))
        .sorted()
        .toList();
  }

  public boolean has(String name) {
    return entries.containsKey(name);
  }

  /** The entry with this name in any case, or null. */
  public byte @Nullable [] read(String name) throws UnreadableFile {
    ZipArchiveEntry entry = entries.get(name);
    if (entry == null) {
      return null;
    }
    checkSizes(List.of(name), InputFiles.maxUnpacked());
    try (InputStream in = open(name)) {
      byte[] bytes = new byte[(int) entry.getSize()];
      in.readNBytes(bytes, 0, bytes.length);
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if (checksum.getValue() != entry.getCrc()) {
        throw damaged();
      }
      return bytes;
    } catch (IOException e) {
      throw damaged();
    }
  }

  /**
   * Refuses entries that together unpack to more than {@code most} bytes, or to more than they
   * declare, without keeping any of them.
   */
  public void checkSizes(List<String> names, long most) throws UnreadableFile {
    List<ZipArchiveEntry> present =
        names.stream().map(entries::get).filter(Objects::nonNull).toList();
    long declared = (long) present.stream().mapToDouble(entry -> (double) entry.getSize()).sum();
    if (declared > most) {
      throw InputFiles.unpacksTooLarge(file.place(), declared);
    }
    for (ZipArchiveEntry entry : present) {
      if (counted.add(entry.getName())) {
        try (InputStream in = open(entry.getName())) {
          if (InputFiles.count(in, entry.getSize()) != entry.getSize()) {
            throw damaged();
          }
        } catch (IOException | RuntimeException e) {
          throw damaged();
        }
        unpacked += entry.getSize();
      }
      if (unpacked > InputFiles.MOST_BYTES) {
        throw InputFiles.unpacksTooLarge(file.place(), unpacked);
      }
    }
  }

  /** The first bytes of an entry. */
  public byte[] start(String name, int count) throws UnreadableFile {
    try (InputStream in = open(name)) {
      return in.readNBytes(count);
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  /** The caller sees to {@link #checkSizes}. */
  InputStream open(String name) throws IOException {
    ZipArchiveEntry entry = entries.get(name);
    if (entry == null) {
      throw new NoSuchFileException(name);
    }
    return zip.getInputStream(entry);
  }

  private UnreadableFile damaged() {
    return new UnreadableFile(
        file.place(), "this zip is cut short, damaged or has a password. Copy or pack it again.");
  }
}
