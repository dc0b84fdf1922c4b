package dev.coppice.snapshot;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Deflate, of whole arrays. */
public final class Compression {
  private Compression() {}

  public static byte[] deflate(byte[] value) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream(value.length / 3 + 64);
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
      out.write(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }

  /** Stops after {@code mostBytes}. Throws {@link Damaged} if the bytes are not deflated. */
  public static byte[] inflate(byte[] packed, int mostBytes) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(mostBytes);
    } catch (IOException e) {
      throw new Damaged("it does not inflate");
    }
  }
}
