package dev.coppice.sizing;

import java.util.Arrays;

/**
 * The plans of a part of a tree that are worth keeping, as pairs of flow and surplus by rising
 * flow. In a Pareto list the surpluses rise too: more flow is only worth it for more surplus.
 */
final class FlowList {
  long[] flows;
  long[] surpluses;
  int size;
  Choices choices = new Choices.Nothing();

  /** For each plan that thinning dropped, an entry with no more flow is at most this much worse. */
  long loss;

  /**
   * Whether it has an entry for every flow, and is no Pareto list. Under diversity only such a list
   * is exact, since one more customer can lower the load that a link must hold.
   */
  boolean isComplete;

  /** The customers in its part of the tree. */
  int customers;

  FlowList(int capacity) {
    flows = new long[capacity];
    surpluses = new long[capacity];
  }

  /** The list of the plan with no node. */
  static FlowList ofNothing(boolean isComplete) {
    FlowList list = new FlowList(2);
    list.size = 1;
    list.isComplete = isComplete;
    return list;
  }

  /** Makes room for one more entry. */
  void reserve() {
    if (size == flows.length) {
      flows = Arrays.copyOf(flows, size + size / 2 + 2);
      surpluses = Arrays.copyOf(surpluses, flows.length);
    }
  }

  /** From the least surplus to the greatest, in a Pareto list. */
  long range() {
    return surpluses[size - 1] - surpluses[0];
  }

  /** Makes it a Pareto list in which each entry gains more than the tolerance on the last. */
  void thin(long tolerance) {
    int kept = Math.min(size, 1);
    long lost = 0;
    for (int i = 1; i < size; i++) {
      long gain = surpluses[i] - surpluses[kept - 1];
      if (gain > tolerance || (gain > 0 && i == size - 1)) {
        flows[kept] = flows[i];
        surpluses[kept++] = surpluses[i];
      } else {
        lost = Math.max(lost, gain);
      }
    }
    size = kept;
    loss += lost;
    isComplete = false;
  }

  /** Keeps the Pareto entries that lie at most so far below the best. */
  void keepWithin(long distance) {
    if (isComplete) {
      thin(0);
    }
    int first = 0;
    while (surpluses[size - 1] - surpluses[first] > distance) {
      first++;
    }
    size -= first;
    if (first > 0) {
      System.arraycopy(flows, first, flows, 0, size);
      System.arraycopy(surpluses, first, surpluses, 0, size);
    }
  }

  /** Adds the choice of building nothing, and returns whether it is the best with no flow. */
  boolean allowNothing() {
    long best = Long.MIN_VALUE;
    for (int i = isComplete ? 0 : Math.max(0, size - 1); i < size; i++) {
      best = Math.max(best, surpluses[i]);
    }
    if (best < 0) {
      // What thinning lost matters only if it would have made the branch pay.
      loss = size == 0 ? 0 : Math.max(0, best + loss);
    }
    if (size > 0 && flows[0] == 0) {
      if (surpluses[0] >= 0) {
        return false;
      }
    } else {
      reserve();
      System.arraycopy(flows, 0, flows, 1, size);
      System.arraycopy(surpluses, 0, surpluses, 1, size++);
    }
    flows[0] = 0;
    surpluses[0] = 0;
    if (!isComplete && size > 1 && surpluses[1] <= 0) {
      thin(0);
    }
    return true;
  }
}
