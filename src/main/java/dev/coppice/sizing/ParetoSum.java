package dev.coppice.sizing;

import java.util.Arrays;

/**
 * Joins two {@link FlowList}s: the sums of one entry of each that no other sum beats.
 *
 * <p>Each entry of the shorter list, added to the whole longer list, is a row of sums by rising
 * flow. A heap merges the rows. A row whose sum is beaten gallops ahead to its first sum above the
 * best surplus so far, so that most pairs are never looked at.
 *
 * <p>With the lists (0, 0), (2, 5) and (0, 0), (3, 4), the sums are (0, 0), (2, 5), (3, 4) and (5,
 * 9). The third is dropped, since the second gives more for less.
 */
final class ParetoSum {
  /** An exact sum may be this many times the wanted length. */
  private static final int OVERSHOOT = 2;

  /** The sums that were looked at, and the runs that were recorded, in all calls. */
  long steps;

  long runs;

  private long[] heapFlows = new long[0];
  private int[] heapRows = new int[0];
  private int[] positions = new int[0];
  private int heapSize;
  private long[] secondFlows = new long[16];

  /**
   * Uses both lists up.
   *
   * @param mostFlow sums with more flow are left out
   * @param length a sum that would be much longer is thinned to half of this, at a known loss
   */
  FlowList of(FlowList a, FlowList b, long mostFlow, int length) {
    boolean complete = a.isComplete && b.isComplete && (long) a.size * b.size <= length;
    FlowList first = a.size >= b.size ? a : b;
    FlowList second = a.size >= b.size ? b : a;
    for (FlowList list : new FlowList[] {first, second}) {
      if (list.isComplete && !complete) {
        list.thin(0);
      }
    }
    FlowList sum = new FlowList(first.size + 2 * second.size);
    sum.isComplete = complete;
    boolean mayFit = complete || first.size + second.size <= length;
    if (!mayFit || !merge(first, second, sum, mostFlow, 0, OVERSHOOT * length)) {
      long tolerance = (first.range() + second.range()) / (length / 2);
      second.thin(tolerance / 4);
      merge(first, second, sum, mostFlow, tolerance, Integer.MAX_VALUE);
      sum.loss = tolerance;
    }
    sum.loss += first.loss + second.loss;
    sum.customers = first.customers + second.customers;
    sum.choices = choices(first, second, sum);
    return sum;
  }

  /** Fills the sum, unless it would have more than so many entries. */
  private boolean merge(
      FlowList first, FlowList second, FlowList sum, long mostFlow, long tolerance, int most) {
    sum.size = 0;
    if (first.size == 0 || second.size == 0) {
      return true;
    }
    startRows(first, second);
    long toBeat = Long.MIN_VALUE;
    while (heapSize > 0 && heapFlows[0] <= mostFlow) {
      steps++;
      int row = heapRows[0];
      int at = positions[row];
      long surplus = first.surpluses[at] + second.surpluses[row];
      if (surplus > toBeat) {
        if (sum.size == most) {
          return false;
        }
        append(sum, heapFlows[0], surplus, second.flows[row]);
        toBeat = sum.isComplete ? toBeat : surplus + tolerance;
      }
      int next = sum.isComplete ? at + 1 : firstAbove(first, at, toBeat - second.surpluses[row]);
      if (next < first.size) {
        positions[row] = next;
        replaceTop(first.flows[next] + second.flows[row], row);
      } else if (--heapSize > 0) {
        replaceTop(heapFlows[heapSize], heapRows[heapSize]);
      }
    }
    // The richest sum is often the one that is wanted, so the tolerance does not apply to it.
    long lastFlow = second.flows[second.size - 1];
    long flow = first.flows[first.size - 1] + lastFlow;
    if (tolerance > 0 && flow <= mostFlow) {
      append(
          sum, flow, first.surpluses[first.size - 1] + second.surpluses[second.size - 1], lastFlow);
    }
    return true;
  }

  private void startRows(FlowList first, FlowList second) {
    heapSize = second.size;
    if (heapFlows.length < heapSize) {
      heapFlows = new long[2 * heapSize];
      heapRows = new int[2 * heapSize];
      positions = new int[2 * heapSize];
    }
    // A sorted array is a heap.
    for (int row = 0; row < heapSize; row++) {
      heapFlows[row] = first.flows[0] + second.flows[row];
      heapRows[row] = row;
      positions[row] = 0;
    }
  }

  /** Of two entries with the same flow, the better one stays. */
  private void append(FlowList sum, long flow, long surplus, long secondFlow) {
    if (sum.size > 0 && sum.flows[sum.size - 1] == flow) {
      if (surplus <= sum.surpluses[sum.size - 1]) {
        return;
      }
      sum.size--;
    }
    sum.reserve();
    if (sum.size == secondFlows.length) {
      secondFlows = Arrays.copyOf(secondFlows, 2 * sum.size);
    }
    secondFlows[sum.size] = secondFlow;
    sum.flows[sum.size] = flow;
    sum.surpluses[sum.size++] = surplus;
  }

  /** The first entry after this one whose surplus is above a level, or the list's size. */
  private static int firstAbove(FlowList list, int after, long level) {
    long[] surpluses = list.surpluses;
    int low = after;
    int high = after + 1;
    for (int stride = 2; high < list.size && surpluses[high] <= level; stride *= 2) {
      low = high;
      high = Math.min(list.size, high + stride);
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (surpluses[middle] <= level) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private void replaceTop(long flow, int row) {
    int at = 0;
    for (int below = 1; below < heapSize; below = 2 * at + 1) {
      below += below + 1 < heapSize && heapFlows[below + 1] < heapFlows[below] ? 1 : 0;
      if (heapFlows[below] >= flow) {
        break;
      }
      heapFlows[at] = heapFlows[below];
      heapRows[at] = heapRows[below];
      at = below;
    }
    heapFlows[at] = flow;
    heapRows[at] = row;
  }

  private Choices choices(FlowList first, FlowList second, FlowList sum) {
    int count = 0;
    for (int i = 0; i < sum.size; i++) {
      count += startsRun(i) ? 1 : 0;
    }
    runs += count;
    long[] starts = new long[count];
    long[] parts = new long[count];
    for (int i = 0, run = 0; i < sum.size; i++) {
      if (startsRun(i)) {
        starts[run] = sum.flows[i];
        parts[run++] = secondFlows[i];
      }
    }
    return new Choices.Sum(first.choices, second.choices, starts, parts);
  }

  private boolean startsRun(int entry) {
    return entry == 0 || secondFlows[entry] != secondFlows[entry - 1];
  }
}
