package dev.coppice.sizing;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;

/**
 * How the entries of a {@link FlowList} came about. An entry is known by its flow, so dropping
 * entries needs no record, and the lists themselves need not be kept.
 */
sealed interface Choices {
  /** The plan with no node. */
  record Nothing() implements Choices {}

  /**
   * A node above what was chosen beneath it.
   *
   * @param isBuiltWithoutFlow whether the entry with no flow holds the node, or is the empty plan
   */
  record Branch(int node, long ownFlow, boolean isBuiltWithoutFlow, Choices beneath)
      implements Choices {}

  /**
   * Entries that each join one of two lists, in runs that use the same entry of the second.
   *
   * @param runStarts the first flow of each run
   * @param secondFlows the part of each run's flows that comes from the second list
   */
  @SuppressWarnings("ArrayRecordComponent") // Millions of entries, and never compared.
  record Sum(Choices first, Choices second, long[] runStarts, long[] secondFlows)
      implements Choices {}

  /** The nodes of the entry with this flow. */
  default BitSet nodesAt(long flow) {
    record Entry(Choices choices, long flow) {}
    BitSet nodes = new BitSet();
    Deque<Entry> open = new ArrayDeque<>();
    open.push(new Entry(this, flow));
    while (!open.isEmpty()) {
      Entry entry = open.pop();
      if (entry.choices instanceof Branch branch && (entry.flow > 0 || branch.isBuiltWithoutFlow)) {
        nodes.set(branch.node);
        open.push(new Entry(branch.beneath, entry.flow - branch.ownFlow));
      } else if (entry.choices instanceof Sum sum) {
        int found = Arrays.binarySearch(sum.runStarts, entry.flow);
        long second = sum.secondFlows[found >= 0 ? found : ~found - 1];
        open.push(new Entry(sum.first, entry.flow - second));
        open.push(new Entry(sum.second, second));
      }
    }
    return nodes;
  }
}
