package dev.coppice.solver.incremental;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The tree as it is edited: each node in a slot that the caller chooses, with linked child lists.
 * Anyone may read it; only its {@link IncrementalSolver} changes it.
 */
public final class MutableTree {
  /** No node: the root's parent, or the root of an empty tree. */
  public static final int NONE = -1;

  // One node's links share a cache line, and so do its two amounts.
  private static final int LINKS = 4;
  private static final int PARENT = 0;
  private static final int FIRST_CHILD = 1;
  private static final int NEXT = 2;
  private static final int PREVIOUS = 3;
  private static final int PRESENT = 4;

  private int[] links = new int[0];
  private long[] amounts = new long[0];
  private byte[] state = new byte[0];
  private final WideSum absoluteProfit = new WideSum();
  private final WideSum totalCost = new WideSum();
  private int root = NONE;
  private int size;
  private int forbidden;

  MutableTree() {}

  public int size() {
    return size;
  }

  public int root() {
    return root;
  }

  public boolean contains(int slot) {
    return slot >= 0 && slot < state.length && state[slot] >= PRESENT;
  }

  public void forEachChild(int slot, IntConsumer action) {
    for (int child = firstChild(slot); child != NONE; child = links[LINKS * child + NEXT]) {
      action.accept(child);
    }
  }

  public boolean isLeaf(int slot) {
    return firstChild(slot) == NONE;
  }

  public int parent(int slot) {
    return links[LINKS * slot + PARENT];
  }

  public long profit(int slot) {
    return amounts[2 * slot];
  }

  public long cost(int slot) {
    return amounts[2 * slot + 1];
  }

  public byte pin(int slot) {
    return (byte) (state[slot] & ~PRESENT);
  }

  /** The sum of absolute profits, or {@link Long#MAX_VALUE} if it is greater. */
  public long absoluteProfit() {
    return absoluteProfit.saturated();
  }

  /** The sum of costs, or {@link Long#MAX_VALUE} if it is greater. */
  public long totalCost() {
    return totalCost.saturated();
  }

  /** A node and its descendants, breadth first: parents come first, and siblings together. */
  public IntList subtree(int top) {
    IntList order = new IntList();
    IntConsumer append = order::add;
    order.add(top);
    for (int i = 0; i < order.size(); i++) {
      forEachChild(order.get(i), append);
    }
    return order;
  }

  int capacity() {
    return state.length;
  }

  boolean hasForbidden() {
    return forbidden > 0;
  }

  int firstChild(int slot) {
    return links[LINKS * slot + FIRST_CHILD];
  }

  void add(int slot, int parent, long profit, long cost, byte pin) {
    if (slot >= state.length) {
      int capacity = IntList.grown(slot);
      links = Arrays.copyOf(links, LINKS * capacity);
      amounts = Arrays.copyOf(amounts, 2 * capacity);
      state = Arrays.copyOf(state, capacity);
    }
    links[LINKS * slot + FIRST_CHILD] = NONE;
    attach(slot, parent);
    set(slot, profit, cost, pin);
    size++;
  }

  void set(int slot, long profit, long cost, byte pin) {
    absoluteProfit.replace(Math.abs(profit(slot)), Math.abs(profit));
    totalCost.replace(cost(slot), cost);
    forbidden += (pin == Pins.FORBIDDEN ? 1 : 0) - (pin(slot) == Pins.FORBIDDEN ? 1 : 0);
    amounts[2 * slot] = profit;
    amounts[2 * slot + 1] = cost;
    state[slot] = (byte) (PRESENT | pin);
  }

  void move(int slot, int parent) {
    detach(slot);
    attach(slot, parent);
  }

  void removeLeaf(int slot) {
    detach(slot);
    set(slot, 0, 0, Pins.NONE);
    state[slot] = 0;
    size--;
  }

  private void attach(int slot, int parent) {
    int next = parent == NONE ? NONE : firstChild(parent);
    links[LINKS * slot + PARENT] = parent;
    links[LINKS * slot + NEXT] = next;
    links[LINKS * slot + PREVIOUS] = NONE;
    if (next != NONE) {
      links[LINKS * next + PREVIOUS] = slot;
    }
    if (parent == NONE) {
      root = slot;
    } else {
      links[LINKS * parent + FIRST_CHILD] = slot;
    }
  }

  private void detach(int slot) {
    int next = links[LINKS * slot + NEXT];
    int previous = links[LINKS * slot + PREVIOUS];
    if (next != NONE) {
      links[LINKS * next + PREVIOUS] = previous;
    }
    if (previous != NONE) {
      links[LINKS * previous + NEXT] = next;
    } else if (slot == root) {
      root = NONE;
    } else {
      links[LINKS * parent(slot) + FIRST_CHILD] = next;
    }
  }
}
