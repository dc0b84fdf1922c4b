package dev.coppice.files.compact;

import org.jspecify.annotations.Nullable;

/** A finite double or null for every index, which is null until it is set. */
public final class CoordinateArray {
  /** Inverted, so that the 0 of an unset entry stands for a NaN, which no coordinate is. */
  private final LongArray bits = new LongArray();

  public @Nullable Double get(int index) {
    long stored = bits.get(index);
    return stored == 0 ? null : Double.valueOf(Double.longBitsToDouble(~stored));
  }

  public void set(int index, @Nullable Double value) {
    bits.set(index, value == null ? 0 : ~Double.doubleToLongBits(value));
  }
}
