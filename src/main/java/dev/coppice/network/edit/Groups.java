package dev.coppice.network.edit;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Ints gathered by a small key in O(n), each group in the order in which they were given. */
final class Groups {
  private final int[] members;

  /** Group k lies from {@code starts[k]} to {@code starts[k + 1]}. */
  private final int[] starts;

  private Groups(int[] members, int[] starts) {
    this.members = members;
    this.starts = starts;
  }

  /** Each key is at least 0, and less than {@code keys}. */
  static Groups of(int[] items, int keys, IntUnaryOperator key) {
    int[] keyOf = new int[items.length];
    Arrays.setAll(keyOf, i -> key.applyAsInt(items[i]));
    int[] starts = new int[keys + 1];
    for (int k : keyOf) {
      starts[k]++;
    }
    for (int k = 1; k <= keys; k++) {
      starts[k] += starts[k - 1];
    }
    int[] members = new int[items.length];
    for (int i = items.length - 1; i >= 0; i--) {
      members[--starts[keyOf[i]]] = items[i];
    }
    return new Groups(members, starts);
  }

  /** All of them, by rising key. */
  int[] members() {
    return members;
  }

  /** Copies one group into an array, and returns its size. */
  int copy(int key, int[] into, int at) {
    int size = starts[key + 1] - starts[key];
    System.arraycopy(members, starts[key], into, at, size);
    return size;
  }
}
