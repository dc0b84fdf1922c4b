package dev.coppice.solver.incremental;

import dev.coppice.solver.IntList;
import java.util.Arrays;

/** The slots in the plan, and those that entered or left it in the last solve, in no order. */
public final class PlanDelta {
  private final IntList added = new IntList();
  private final IntList removed = new IntList();
  private long[] members = new long[1];
  private int size;

  PlanDelta() {}

  public IntList added() {
    return added;
  }

  public IntList removed() {
    return removed;
  }

  public int size() {
    return size;
  }

  public boolean contains(int slot) {
    return slot >> 6 < members.length && (members[slot >> 6] & (1L << slot)) != 0;
  }

  /** Every slot in the plan. */
  public IntList members() {
    IntList slots = new IntList();
    for (int word = 0; slots.size() < size; word++) {
      for (long bits = members[word]; bits != 0; bits &= bits - 1) {
        slots.add(64 * word + Long.numberOfTrailingZeros(bits));
      }
    }
    return slots;
  }

  /** Empties {@link #added} and {@link #removed}, and frees their memory. */
  public void forget() {
    added.clear();
    removed.clear();
  }

  void flip(int slot) {
    if (slot >> 6 >= members.length) {
      members = Arrays.copyOf(members, IntList.grown(slot >> 6));
    }
    members[slot >> 6] ^= 1L << slot;
    boolean in = contains(slot);
    (in ? added : removed).add(slot);
    size += in ? 1 : -1;
  }
}
