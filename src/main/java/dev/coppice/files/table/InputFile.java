package dev.coppice.files.table;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The whole content of a file, unpacked if it was gzip.
 *
 * @param path where these very bytes lie on disk; null for a pipe or an unpacked file
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record InputFile(String name, byte[] bytes, @Nullable Path path) {
  public Place place() {
    return Place.of(name);
  }

  public boolean isZip() {
    return startsWith('P', 'K', 3, 4);
  }

  public boolean startsWith(int... start) {
    return TextDecoder.startsWith(bytes, start);
  }
}
