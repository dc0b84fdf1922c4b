package dev.coppice.files.geo.format;

import dev.coppice.files.table.InputFile;
import dev.coppice.files.table.InputFiles;
import dev.coppice.files.table.UnreadableFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The entries of a zip in memory. All that is unpacked from it counts towards one size limit. */
final class ZipArchive {
  private final InputFile file;
  private final ZipFile zip;
  private long unpacked;

  ZipArchive(InputFile file) throws UnreadableFile {
    this.file = file;
    try {
      // It reads from memory, so there is nothing to close.
      zip = ZipFile.builder().setByteArray(file.bytes()).get();
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  /** A zip that is cut short has no directory, so its name has to tell. */
  static boolean holdsShapefile(InputFile file) {
    try {
      return !new ZipArchive(file).shapefiles().isEmpty();
    } catch (UnreadableFile e) {
      return file.name().toLowerCase(Locale.ROOT).endsWith(".zip");
    }
  }

  /** The names of its {@code .shp} entries, without the extension. */
  List<String> shapefiles() {
    return Collections.list(zip.getEntries()).stream()
        .map(ZipArchiveEntry::getName)
        .filter(name -> name.matches("(?i).*\\.shp") && !name.matches("(.*/)?\\._.*"))
        .map(name -> name.substring(0, name.length() - 4))
        .sorted()
        .toList();
  }

  /** The entry with this name in any case, or null. */
  byte @Nullable [] read(String name) throws UnreadableFile {
    ZipArchiveEntry entry = find(name);
    if (entry == null) {
      return null;
    }
    try (InputStream counted = zip.getInputStream(entry);
        InputStream kept = zip.getInputStream(entry)) {
      byte[] bytes =
          new byte
              [InputFiles.unpackedSize(counted, InputFiles.MOST_BYTES - unpacked, file.place())];
      unpacked += kept.readNBytes(bytes, 0, bytes.length);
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

  /** Refuses at once entries that own up to more than the limit together. */
  void checkSizes(List<String> names) throws UnreadableFile {
    double size =
        names.stream()
            .map(this::find)
            .filter(Objects::nonNull)
            .mapToDouble(entry -> (double) entry.getSize())
            .sum();
    if (size > InputFiles.MOST_BYTES) {
      throw InputFiles.unpacksTooLarge(file.place());
    }
  }

  byte[] start(String name, int count) throws UnreadableFile {
    try (InputStream in = zip.getInputStream(Objects.requireNonNull(find(name)))) {
      return in.readNBytes(count);
    } catch (IOException e) {
      throw damaged();
    }
  }

  private @Nullable ZipArchiveEntry find(String name) {
    return Collections.list(zip.getEntries()).stream()
        .filter(entry -> entry.getName().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  private UnreadableFile damaged() {
    return new UnreadableFile(
        file.place(), "this zip is cut short, damaged or has a password. Copy or pack it again.");
  }
}
