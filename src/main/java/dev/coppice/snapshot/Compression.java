package dev.coppice.snapshot;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;

/** Deflate, in memory. */
public final class Compression {
  private Compression() {}

  /** Deflated bytes, and how many they were before. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
  public record Packed(byte[] bytes, int length) {}

  public static Packed deflate(byte[] value) {
    return deflate(out -> out.accept(value));
  }

  /** For a value that is written piece by piece, and so is never in memory whole. */
  static Packed deflate(Consumer<Consumer<byte[]>> value) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      value.accept(
          piece -> {
            deflater.setInput(piece);
            while (!deflater.needsInput()) {
              packed.write(buffer, 0, deflater.deflate(buffer));
            }
          });
      deflater.finish();
      while (!deflater.finished()) {
        packed.write(buffer, 0, deflater.deflate(buffer));
      }
      return new Packed(packed.toByteArray(), Math.toIntExact(deflater.getBytesRead()));
    } finally {
      deflater.end();
    }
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
