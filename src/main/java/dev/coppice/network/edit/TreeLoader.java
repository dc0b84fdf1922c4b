package dev.coppice.network.edit;

import static dev.coppice.solver.incremental.MutableTree.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Node;
import dev.coppice.network.model.NumberedNode;
import dev.coppice.solver.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Fills an empty tree from nodes in any order, holding each in columns until its parent is in.
 * Numbered nodes come first. Later nodes and removals count in place of those.
 */
public final class TreeLoader {
  private final NodeSlots nodes;
  private final BitSet taken = new BitSet();
  private final BitSet named = new BitSet();
  private int[] parents = new int[0];
  private long[] profits = new long[0];
  private long[] costs = new long[0];
  private byte[] pins = new byte[0];
  private int numbered;

  private TreeLoader(NodeSlots nodes) {
    this.nodes = nodes;
  }

  public static void load(NodeSlots nodes, Consumer<TreeLoader> source) {
    TreeLoader loader = new TreeLoader(nodes);
    source.accept(loader);
    loader.addAll();
  }

  /** Takes the next node of the one numbered list. */
  public void takeNumbered(NumberedNode next) {
    check(intern(next.node().id()) == numbered);
    set(numbered++, next.parent(), next.node());
  }

  public void take(Node node) {
    set(name(node.id()), node.parentId() == null ? NONE : intern(node.parentId()), node);
  }

  /** Leaves a node out, if the numbered list has it. */
  public void remove(String id) {
    int slot = name(id);
    taken.clear(slot);
    nodes.details.set(slot, NodeDetails.Of.NOTHING);
  }

  private int name(String id) {
    int slot = intern(id);
    check(!named.get(slot));
    named.set(slot);
    return slot;
  }

  private int intern(String id) {
    return nodes.ids.intern(id.getBytes(UTF_8));
  }

  private void set(int slot, int parent, Node node) {
    if (slot >= parents.length) {
      int capacity = 2 * slot + 1;
      parents = Arrays.copyOf(parents, capacity);
      profits = Arrays.copyOf(profits, capacity);
      costs = Arrays.copyOf(costs, capacity);
      pins = Arrays.copyOf(pins, capacity);
    }
    parents[slot] = parent;
    profits[slot] = node.profit();
    costs[slot] = node.cost();
    pins[slot] = node.pin().code();
    nodes.details.set(slot, new NodeDetails.Of(node.label(), node.x(), node.y()));
    taken.set(slot);
  }

  private void addAll() {
    IntList chain = new IntList();
    for (int slot = 0; slot < nodes.ids.slots(); slot++) {
      if (!taken.get(slot)) {
        nodes.ids.release(slot);
        continue;
      }
      for (int v = slot; v != NONE && !nodes.tree.contains(v); v = parents[v]) {
        check(v >= 0 && taken.get(v) && chain.size() < nodes.ids.slots());
        chain.add(v);
      }
      while (!chain.isEmpty()) {
        int v = chain.pop();
        check(parents[v] != NONE || nodes.tree.size() == 0);
        nodes.solver.add(v, parents[v], profits[v], costs[v], pins[v]);
      }
    }
  }

  private static void check(boolean holds) {
    if (!holds) {
      throw new IllegalStateException("the stored nodes do not form one tree");
    }
  }
}
