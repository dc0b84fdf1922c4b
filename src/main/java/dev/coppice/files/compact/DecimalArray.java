package dev.coppice.files.compact;

import java.math.BigDecimal;
import java.util.Objects;

/**
 * An exact decimal for every index, with its scale, which is 0 until it is set. One of up to 16
 * digits shares a long with its scale.
 */
public final class DecimalArray {
  private static final int PACKED_DIGITS = 16;
  private static final long NOT_PACKED = Long.MIN_VALUE;

  private final LongArray packed = new LongArray();
  private final ObjectArray<BigDecimal> others = new ObjectArray<>();

  public BigDecimal get(int index) {
    long value = packed.get(index);
    return value == NOT_PACKED
        ? Objects.requireNonNull(others.get(index))
        : BigDecimal.valueOf(value >> Byte.SIZE, (byte) value);
  }

  public void set(int index, BigDecimal value) {
    int scale = value.scale();
    if (scale == (byte) scale && value.precision() <= PACKED_DIGITS) {
      packed.set(index, value.scaleByPowerOfTen(scale).longValue() << Byte.SIZE | (scale & 0xff));
    } else {
      packed.set(index, NOT_PACKED);
      others.set(index, value);
    }
  }
}
