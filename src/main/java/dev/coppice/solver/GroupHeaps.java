package dev.coppice.solver;

import java.util.Arrays;

/**
 * The groups of a {@link Frontier}, each named by its topmost node, formed in O(n log n) with
 * pairing heaps (Fredman, Sedgewick, Sleator and Tarjan, 1986). The root is in no group, so 0
 * stands for none.
 */
final class GroupHeaps {
  private final long[] totals;
  private final int[] absorber;
  private final int[] child;
  private final int[] sibling;

  GroupHeaps(Tree tree) {
    int n = tree.size();
    totals = new long[2 * n];
    absorber = new int[n];
    child = new int[n];
    sibling = new int[n];
    // Until v's turn, child[v] is the heap of the groups below it.
    for (int v = n - 1; v > 0; v--) {
      totals[2 * v] = tree.profit[v];
      totals[2 * v + 1] = tree.cost[v];
      int heap = child[v];
      while (heap != 0 && compare(heap, v) >= 0) {
        totals[2 * v] += profit(heap);
        totals[2 * v + 1] += cost(heap);
        absorber[heap] = v;
        heap = pop(heap);
      }
      child[v] = heap;
      int up = tree.parent[v];
      if (up != 0) {
        child[up] = meld(child[up], v);
      }
    }
  }

  long profit(int group) {
    return totals[2 * group];
  }

  long cost(int group) {
    return totals[2 * group + 1];
  }

  /** The ancestor whose group took this one in, or 0. */
  int absorber(int group) {
    return absorber[group];
  }

  int compare(int a, int b) {
    return Rate.compare(profit(a), cost(a), profit(b), cost(b));
  }

  /**
   * Sorts groups with a cost: first roughly, on primitives, so that the exact sort has little left.
   */
  int[] byFallingRatio(int[] groups) {
    long nodeBits = 2L * Integer.highestOneBit(absorber.length) - 1;
    long[] keys = new long[groups.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (~Rate.roughKey(profit(groups[i]), cost(groups[i])) & ~nodeBits) | groups[i];
    }
    Arrays.sort(keys);
    for (int i = 0; i < keys.length; i++) {
      groups[i] = (int) (keys[i] & nodeBits);
    }
    mergeSort(groups, new int[groups.length], 0, groups.length);
    return groups;
  }

  private void mergeSort(int[] groups, int[] spare, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(groups, spare, from, middle);
    mergeSort(groups, spare, middle, to);
    if (compare(groups[middle - 1], groups[middle]) >= 0) {
      return;
    }
    System.arraycopy(groups, from, spare, from, middle - from);
    for (int i = from, j = middle, out = from; i < middle; out++) {
      groups[out] = j == to || compare(spare[i], groups[j]) >= 0 ? spare[i++] : groups[j++];
    }
  }

  private int meld(int a, int b) {
    if (a == 0 || b == 0) {
      return a + b;
    }
    int winner = compare(a, b) >= 0 ? a : b;
    int loser = a + b - winner;
    sibling[loser] = child[winner];
    child[winner] = loser;
    return winner;
  }

  /** The heap without its top: melds the children in pairs, then the pairs from last to first. */
  private int pop(int top) {
    int pairs = 0;
    for (int a = child[top]; a != 0; ) {
      int b = sibling[a];
      int next = sibling[b];
      int pair = meld(a, b);
      sibling[pair] = pairs;
      pairs = pair;
      a = next;
    }
    int heap = 0;
    while (pairs != 0) {
      int next = sibling[pairs];
      sibling[pairs] = 0;
      heap = meld(heap, pairs);
      pairs = next;
    }
    return heap;
  }
}
