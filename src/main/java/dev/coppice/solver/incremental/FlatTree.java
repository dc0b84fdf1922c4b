package dev.coppice.solver.incremental;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Tree;
import org.jspecify.annotations.Nullable;

/** A non-empty {@link MutableTree} copied to flat arrays in breadth-first order. */
public final class FlatTree {
  final IntList slots;
  public final int[] parent;
  public final long[] profit;
  public final long[] cost;
  public final byte[] pins;

  public FlatTree(MutableTree tree) {
    slots = tree.subtree(tree.root());
    int size = slots.size();
    parent = new int[size];
    profit = new long[size];
    cost = new long[size];
    pins = new byte[size];
    parent[0] = MutableTree.NONE;
    for (int v = 0, up = 0; v < size; v++) {
      int slot = slots.get(v);
      profit[v] = tree.profit(slot);
      cost[v] = tree.cost(slot);
      pins[v] = tree.pin(slot);
      if (v > 0) {
        // In breadth-first order, parents never go backwards.
        while (slots.get(up) != tree.parent(slot)) {
          up++;
        }
        parent[v] = up;
      }
    }
  }

  Tree pinned() {
    return new Tree(parent, profit, cost).pinned(pins);
  }

  IncrementalSolver.@Nullable PinConflict pinConflict() {
    int[] forbiddenAbove = new int[pins.length];
    for (int v = 0; v < pins.length; v++) {
      int inherited = v == 0 ? MutableTree.NONE : forbiddenAbove[parent[v]];
      forbiddenAbove[v] = pins[v] == Pins.FORBIDDEN ? slots.get(v) : inherited;
      if ((v == 0 || pins[v] == Pins.REQUIRED) && forbiddenAbove[v] != MutableTree.NONE) {
        return new IncrementalSolver.PinConflict(slots.get(v), forbiddenAbove[v]);
      }
    }
    return null;
  }
}
