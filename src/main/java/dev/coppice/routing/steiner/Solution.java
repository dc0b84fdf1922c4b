package dev.coppice.routing.steiner;

import java.util.BitSet;

/** A tree of an {@link Instance}, as its arcs in no order, and its value. */
public final class Solution {
  final int[] arcs;
  final long value;

  Solution(int[] arcs, long value) {
    this.arcs = arcs;
    this.value = value;
  }

  /** Writes each arc at the node that it enters, and returns the array. */
  public int[] addTo(int[] arcInto, Arcs graph) {
    for (int arc : arcs) {
      arcInto[graph.head[arc]] = arc;
    }
    return arcInto;
  }

  BitSet arcSet() {
    BitSet set = new BitSet();
    for (int arc : arcs) {
      set.set(arc);
    }
    return set;
  }

  int[] tree(Arcs graph) {
    return addTo(graph.emptyTree(), graph);
  }
}
