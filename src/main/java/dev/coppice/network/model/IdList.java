package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Arrays;
import java.util.List;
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

  private static final long ODD = 0x9e3779b97f4a7c15L;

  private final StringBuilder text;

  /** Id i runs from {@code starts[i]} to {@code starts[i + 1]}. */
  private int[] starts;

  private int size;

  /** The hash in the high half and the index plus one in the low half; zero where empty. */
  private long[] table = new long[16];

  private int indexed;

  /** Keeps the compiler from dropping the reads of {@link #prefetch}. */
  @SuppressWarnings("unused")
  private long prefetched;

  public IdList() {
    this(0, 0);
  }

  /** With room for so many ids and characters at first. */
  public IdList(int ids, int chars) {
    text = new StringBuilder(chars);
    starts = new int[ids + 1];
  }

  /** The length of all ids together. */
  public int chars() {
    return text.length();
  }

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
    int hash = hash(id);
    int mask = table.length - 1;
    int i = nextSlot(hash, hash & mask);
    while (table[i] != 0 && !isAt((int) table[i] - 1, id)) {
      i = nextSlot(hash, (i + 1) & mask);
    }
    return (int) table[i] - 1;
  }

  /**
   * Brings into the cache what the searches for these ids will read. One search waits for memory
   * three times in turn. Here each step is taken for all ids before the next, so that their waits
   * overlap.
   */
  public void prefetch(List<String> ids) {
    int mask = table.length - 1;
    int[] found = new int[ids.size()];
    for (int k = 0; k < found.length; k++) {
      found[k] = hash(ids.get(k));
    }
    long sum = 0;
    for (int hash : found) {
      sum += table[hash & mask];
    }
    int count = 0;
    for (int k = 0; k < found.length; k++) {
      long entry = table[nextSlot(found[k], found[k] & mask)];
      if (entry != 0) {
        found[count++] = (int) entry - 1;
      }
    }
    for (int k = 0; k < count; k++) {
      found[k] = starts[found[k]];
    }
    for (int k = 0; k < count; k++) {
      sum += found[k] < text.length() ? text.charAt(found[k]) : 0;
    }
    prefetched = sum;
  }

  /** Compares two ids in {@link Text#ORDER}. */
  public int compare(int a, int b) {
    return Text.ORDER.compare(get(a), get(b));
  }

  /** The first slot from here on that is empty or has this hash. */
  private int nextSlot(int hash, int from) {
    int i = from;
    while (table[i] != 0 && (int) (table[i] >>> 32) != hash) {
      i = (i + 1) & (table.length - 1);
    }
    return i;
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
    insert((long) hash(get(indexed)) << 32 | ++indexed);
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

  private static int hash(String id) {
    long hash = SEED + id.length();
    int i = 0;
    for (; i + 4 <= id.length(); i += 4) {
      hash =
          mix(
              hash,
              id.charAt(i)
                  | (long) id.charAt(i + 1) << 16
                  | (long) id.charAt(i + 2) << 32
                  | (long) id.charAt(i + 3) << 48);
    }
    for (; i < id.length(); i++) {
      hash = mix(hash, id.charAt(i));
    }
    return (int) ((hash * 0xbf58476d1ce4e5b9L) >>> 32);
  }

  private static long mix(long hash, long value) {
    long mixed = hash ^ value;
    mixed = (mixed ^ (mixed >>> 32)) * ODD;
    return mixed ^ (mixed >>> 29);
  }
}
