package dev.coppice.solver;

import java.util.Arrays;

/** A list or stack of ints that gives its memory back after a rare large use. */
public final class IntList {
  private static final int SMALL = 8;
  private static final int KEPT = 4096;

  private int[] items = new int[SMALL];
  private int size;

  public void add(int item) {
    addIf(item, 1);
  }

  /** Adds the item if {@code count} is 1 and not if it is 0, with no branch to mispredict. */
  public void addIf(int item, int count) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size] = item;
    size += count;
  }

  public int get(int index) {
    return items[index];
  }

  public int pop() {
    return items[--size];
  }

  public int size() {
    return size;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
    if (items.length > KEPT) {
      items = new int[SMALL];
    }
  }

  /** The next capacity for arrays with one entry a node. Small steps keep the slack small. */
  public static int grown(int capacity) {
    return capacity + capacity / 4 + SMALL;
  }
}
