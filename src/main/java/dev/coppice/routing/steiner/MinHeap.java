package dev.coppice.routing.steiner;

import java.util.Arrays;

/** A binary heap of nodes by key. A node may be in it more than once. */
final class MinHeap {
  private long[] keys = new long[16];
  private int[] nodes = new int[16];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  void clear() {
    size = 0;
  }

  long leastKey() {
    return keys[0];
  }

  void add(long key, int node) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      nodes = Arrays.copyOf(nodes, 2 * size);
    }
    int at = size++;
    while (at > 0 && keys[(at - 1) >> 1] > key) {
      int above = (at - 1) >> 1;
      keys[at] = keys[above];
      nodes[at] = nodes[above];
      at = above;
    }
    keys[at] = key;
    nodes[at] = node;
  }

  /** Removes and returns the node with the least key. */
  int pop() {
    int least = nodes[0];
    long key = keys[--size];
    int at = 0;
    for (int below = 1; below < size; below = 2 * at + 1) {
      below += keys[below + 1] < keys[below] ? 1 : 0;
      if (keys[below] >= key) {
        break;
      }
      keys[at] = keys[below];
      nodes[at] = nodes[below];
      at = below;
    }
    keys[at] = key;
    nodes[at] = nodes[size];
    return least;
  }
}
