package dev.coppice.files.compact;

import java.math.BigDecimal;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** An exact decimal or null for every index, which is null until it is set. */
public final class OptionalDecimalArray {
  private final DecimalArray values = new DecimalArray();
  private final BitSet known = new BitSet();

  public @Nullable BigDecimal get(int index) {
    return known.get(index) ? values.get(index) : null;
  }

  public void set(int index, @Nullable BigDecimal value) {
    known.set(index, value != null);
    if (value != null) {
      values.set(index, value);
    }
  }
}
