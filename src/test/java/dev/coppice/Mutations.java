package dev.coppice;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Damages bytes, for seeded fuzzing. */
public final class Mutations {
  private Mutations() {}

  public static byte[] of(byte[] original, SplittableRandom random) {
    byte[] bytes =
        Arrays.copyOf(
            original,
            random.nextInt(4) == 0 ? random.nextInt(1, original.length + 8) : original.length);
    for (int i = random.nextInt(4); i >= 0; i--) {
      int at = random.nextInt(bytes.length);
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 2 -> bytes[at] = original[random.nextInt(original.length)];
        default ->
            Arrays.fill(bytes, at, Math.min(bytes.length, at + random.nextInt(10)), (byte) 0xfe);
      }
    }
    return bytes;
  }
}
