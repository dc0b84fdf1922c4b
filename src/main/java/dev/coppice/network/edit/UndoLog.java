package dev.coppice.network.edit;

import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeSink;
import dev.coppice.solver.IntList;
import dev.coppice.solver.incremental.MutableTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one event has overwritten, to undo it or to report its net effect. A removed node keeps its
 * slot until the event ends, so one that comes back is seen as the same node.
 */
public final class UndoLog {
  private record State(int parent, long profit, long cost, byte pin, NodeDetails.Of details) {}

  /**
   * {@code state} is null if the slot was vacant; {@code first} marks the state before the event.
   */
  private record Entry(int slot, boolean first, @Nullable State state) {}

  private static final int KEPT_ENTRIES = 1024;

  private final NodeSlots nodes;
  private final ArrayList<Entry> entries = new ArrayList<>();
  private boolean[] touched = new boolean[0];

  public UndoLog(NodeSlots nodes) {
    this.nodes = nodes;
  }

  /** Call before each change to a slot; for a removal, children before parents. */
  void save(int slot) {
    if (slot >= touched.length) {
      touched = Arrays.copyOf(touched, IntList.grown(slot));
    }
    entries.add(new Entry(slot, !touched[slot], stateOf(slot)));
    touched[slot] = true;
  }

  public void commit(String networkId, NodeSink sink) {
    if (sink != NodeSink.NONE) {
      tell(networkId, sink);
    }
    end();
  }

  private void tell(String networkId, NodeSink sink) {
    IntList changed = new IntList();
    int removed = 0;
    for (Entry entry : entries) {
      if (entry.first() && !Objects.equals(stateOf(entry.slot()), entry.state())) {
        changed.add(entry.slot());
        removed += nodes.tree.contains(entry.slot()) ? 0 : 1;
      }
    }
    if (sink.takesWhole(networkId, changed.size(), removed, nodes.bySlot())) {
      return;
    }
    for (int i = 0; i < changed.size(); i++) {
      int slot = changed.get(i);
      Node node = nodes.tree.contains(slot) ? nodes.node(slot) : null;
      sink.changed(networkId, node == null ? nodes.ids.id(slot) : node.id(), node);
    }
  }

  public void rollBack() {
    for (int i = entries.size() - 1; i >= 0; i--) {
      int slot = entries.get(i).slot();
      State state = entries.get(i).state();
      if (state == null) {
        nodes.solver.remove(nodes.tree.subtree(slot));
        continue;
      }
      if (!nodes.tree.contains(slot)) {
        nodes.solver.add(slot, state.parent(), state.profit(), state.cost(), state.pin());
      } else {
        if (nodes.tree.parent(slot) != state.parent() && !nodes.solver.move(slot, state.parent())) {
          throw new IllegalStateException("undoing a move made a cycle");
        }
        nodes.solver.set(slot, state.profit(), state.cost(), state.pin());
      }
      nodes.details.set(slot, state.details());
    }
    nodes.solver.endBatch();
    end();
  }

  private @Nullable State stateOf(int slot) {
    MutableTree tree = nodes.tree;
    return tree.contains(slot)
        ? new State(
            tree.parent(slot),
            tree.profit(slot),
            tree.cost(slot),
            tree.pin(slot),
            nodes.details.get(slot))
        : null;
  }

  private void end() {
    for (Entry entry : entries) {
      touched[entry.slot()] = false;
      if (entry.first() && !nodes.tree.contains(entry.slot())) {
        nodes.details.set(entry.slot(), NodeDetails.Of.NOTHING);
        nodes.ids.release(entry.slot());
      }
    }
    boolean large = entries.size() > KEPT_ENTRIES;
    entries.clear();
    if (large) {
      entries.trimToSize();
    }
  }
}
