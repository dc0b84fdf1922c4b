package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * A list of ids that only grows, kept as one text, so that the collector has no object to trace for
 * each. Searches use open addressing, in a table that is filled only once a search needs it. The
 * hash is seeded, so no set of ids collides every time. Searching is not thread-safe.
 */
@Internal
public final class IdList {
  private static final long SEED = new SplittableRandom().nextLong();

  private final StringBuilder text = new StringBuilder();

  /** Id i runs from {@code starts[i]} to {@code starts[i + 1]}. */
  private int[] starts = new int[16];

  private int size;

  /** The hash in the high half and the index plus one in the low half; zero where empty. */
  private long[] table = new long[16];

  private int indexed;

  public int size() {
    return size;
  }

  /** Returns its index. */
  public int add(String id) {
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    starts[size + 1] = text.append(id).length();
    return size++;
  }

  public String get(int index) {
    Objects.checkIndex(index, size);
    return text.substring(starts[index], starts[index + 1]);
  }

  /** An index of the id, or -1. */
  public int indexOf(String id) {
    while (indexed < size) {
      indexNext();
    }
    int hash = hash(id, 0, id.length());
    int mask = table.length - 1;
    for (int i = hash & mask; table[i] != 0; i = (i + 1) & mask) {
      if ((int) (table[i] >>> 32) == hash && isAt((int) table[i] - 1, id)) {
        return (int) table[i] - 1;
      }
    }
    return -1;
  }

  /** Compares two ids in {@link Text#ORDER}. */
  public int compare(int a, int b) {
    return Text.ORDER.compare(get(a), get(b));
  }

  private boolean isAt(int index, String id) {
    int start = starts[index];
    if (starts[index + 1] - start != id.length()) {
      return false;
    }
    for (int i = 0; i < id.length(); i++) {
      if (text.charAt(start + i) != id.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private void indexNext() {
    if (size > table.length / 4 * 3) {
      grow();
    }
    insert((long) hash(text, starts[indexed], starts[indexed + 1]) << 32 | ++indexed);
  }

  private void grow() {
    long[] old = table;
    table = new long[Integer.highestOneBit(size + size / 2) * 2];
    for (long entry : old) {
      if (entry != 0) {
        insert(entry);
      }
    }
  }

  private void insert(long entry) {
    int mask = table.length - 1;
    int i = (int) (entry >>> 32) & mask;
    while (table[i] != 0) {
      i = (i + 1) & mask;
    }
    table[i] = entry;
  }

  private static int hash(CharSequence text, int from, int to) {
    long hash = SEED;
    for (int i = from; i < to; i++) {
      hash = Long.rotateLeft((hash ^ text.charAt(i)) * 0x9e3779b97f4a7c15L, 29);
    }
    return (int) ((hash * 0xbf58476d1ce4e5b9L) >>> 32);
  }
}
