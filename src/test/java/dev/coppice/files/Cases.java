package dev.coppice.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The small files under {@code src/test/resources/cases}, which GDAL and LibreOffice wrote. */
public final class Cases {
  private Cases() {}

  public static String file(String name) {
    return Path.of("src/test/resources/cases", name).toString();
  }

  /** A zip of names and contents, which alternate. A content is text or bytes. */
  public static byte[] zip(Object... entries) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < entries.length; i += 2) {
        zip.putNextEntry(new ZipEntry((String) entries[i]));
        zip.write(
            entries[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) entries[i + 1]);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(Path.of(file(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
