package dev.coppice.network.edit;

import static dev.coppice.solver.incremental.MutableTree.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.model.Node;
import dev.coppice.solver.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;

/** Fills an empty tree from nodes in any order, holding each in columns until its parent is in. */
public final class TreeLoader {
  private final NodeSlots nodes;
  private final BitSet taken = new BitSet();
  private int[] parents = new int[0];
  private long[] profits = new long[0];
  private long[] costs = new long[0];
  private byte[] pins = new byte[0];
  private int count;
  private int roots;

  private TreeLoader(NodeSlots nodes) {
    this.nodes = nodes;
  }

  public static void load(NodeSlots nodes, Iterator<Node> source) {
    TreeLoader loader = new TreeLoader(nodes);
    ReadAhead.forEach(source, nodes.ids, Node::id, Node::parentId, loader::take);
    loader.addAll();
  }

  private void take(Node node) {
    int slot = nodes.ids.intern(node.id().getBytes(UTF_8));
    if (slot >= parents.length) {
      int capacity = 2 * slot + 1;
      parents = Arrays.copyOf(parents, capacity);
      profits = Arrays.copyOf(profits, capacity);
      costs = Arrays.copyOf(costs, capacity);
      pins = Arrays.copyOf(pins, capacity);
    }
    parents[slot] =
        node.parentId() == null ? NONE : nodes.ids.intern(node.parentId().getBytes(UTF_8));
    profits[slot] = node.profit();
    costs[slot] = node.cost();
    pins[slot] = node.pin().code();
    nodes.details.set(slot, new NodeDetails.Of(node.label(), node.x(), node.y()));
    roots += node.parentId() == null ? 1 : 0;
    count++;
    taken.set(slot);
  }

  private void addAll() {
    if (count != nodes.ids.slots() || count != taken.cardinality() || roots != Math.min(count, 1)) {
      throw new IllegalStateException("the stored nodes do not form one tree");
    }
    IntList chain = new IntList();
    for (int slot = 0; slot < count; slot++) {
      for (int v = slot; v != NONE && !nodes.tree.contains(v); v = parents[v]) {
        chain.add(v);
        if (chain.size() > count) {
          throw new IllegalStateException("the stored nodes form a cycle");
        }
      }
      while (!chain.isEmpty()) {
        int v = chain.pop();
        nodes.solver.add(v, parents[v], profits[v], costs[v], pins[v]);
      }
    }
  }
}
