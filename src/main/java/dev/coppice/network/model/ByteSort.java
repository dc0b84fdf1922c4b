package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Arrays;

/**
 * Sorts byte strings as unsigned, most significant bytes first. Each round sorts four bytes of each
 * string as a primitive, so it follows a string's pointer once a round, not once a comparison. The
 * cost is O(n log n) for each four bytes that strings share.
 */
@Internal
public final class ByteSort {
  private static final int STEP = 4;

  // An item has four bytes of its string, then how many of those there are, then its index.
  private static final int INDEX_BITS = 28;
  private static final int COUNT_BITS = 3;
  private static final long INDEX = (1L << INDEX_BITS) - 1;

  private ByteSort() {}

  /** The indexes of the strings, in sorted order. Equal strings keep their order. */
  public static int[] order(byte[][] strings) {
    if (strings.length > INDEX) {
      throw new IllegalArgumentException("too many strings to sort");
    }
    long[] items = new long[strings.length];
    Arrays.setAll(items, i -> i);
    sort(strings, items, 0, items.length, 0);
    int[] order = new int[items.length];
    Arrays.setAll(order, i -> (int) (items[i] & INDEX));
    return order;
  }

  private static void sort(byte[][] strings, long[] items, int from, int to, int depth) {
    for (int i = from; i < to; i++) {
      int index = (int) (items[i] & INDEX);
      items[i] = key(strings[index], depth) << INDEX_BITS | index;
    }
    Arrays.sort(items, from, to);
    int start = from;
    while (start < to) {
      long key = items[start] >>> INDEX_BITS;
      int end = start + 1;
      while (end < to && items[end] >>> INDEX_BITS == key) {
        end++;
      }
      if (end - start > 1 && key % (1 << COUNT_BITS) == STEP) {
        sort(strings, items, start, end, depth + STEP);
      }
      start = end;
    }
  }

  private static long key(byte[] string, int depth) {
    int count = Math.min(STEP, string.length - depth);
    long key = 0;
    for (int i = 0; i < STEP; i++) {
      key = key << Byte.SIZE | (i < count ? Byte.toUnsignedInt(string[depth + i]) : 0);
    }
    return key << COUNT_BITS | count;
  }
}
