package dev.coppice.network.edit;

import static dev.coppice.solver.incremental.MutableTree.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Text;
import dev.coppice.solver.IntList;
import dev.coppice.solver.incremental.IncrementalSolver;
import dev.coppice.solver.incremental.MutableTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/** A network's nodes: ids, details and the solver's tree, joined by slot. */
public final class NodeSlots {
  /** Measured heap for one slot, without the bytes of its id and its details. */
  private static final int BYTES_PER_SLOT = 200;

  private static final int BYTES_PER_NETWORK = 3000;

  public final IdTable ids = new IdTable();
  final NodeDetails details = new NodeDetails();
  public final IncrementalSolver solver = new IncrementalSolver();
  public final MutableTree tree = solver.tree();

  /** The slot of a node in the tree, or {@link MutableTree#NONE}. */
  public int slotOf(byte[] id) {
    int slot = ids.find(id);
    return tree.contains(slot) ? slot : NONE;
  }

  String quote(int slot) {
    return Text.quote(ids.id(slot));
  }

  Node node(int slot) {
    int parent = tree.parent(slot);
    NodeDetails.Of of = details.get(slot);
    return new Node(
        ids.id(slot),
        parent == NONE ? null : ids.id(parent),
        tree.profit(slot),
        tree.cost(slot),
        Pin.of(tree.pin(slot)),
        of.label(),
        of.x(),
        of.y());
  }

  /** Level by level, each level in id order, so the result does not depend on the edits made. */
  public List<Node> list() {
    if (tree.size() == 0) {
      return List.of();
    }
    IntList order = tree.subtree(tree.root());
    int[] depth = new int[ids.slots()];
    List<Integer> slots = new ArrayList<>(order.size());
    for (int i = 0; i < order.size(); i++) {
      int slot = order.get(i);
      depth[slot] = i == 0 ? 0 : depth[tree.parent(slot)] + 1;
      slots.add(slot);
    }
    slots.sort(Comparator.<Integer>comparingInt(slot -> depth[slot]).thenComparing(ids::compare));
    return slots.stream().map(this::node).toList();
  }

  /** Every node, breadth first with siblings in id order, each made as it is asked for. */
  public Iterator<Node> iterator() {
    IntList order = new IntList();
    if (tree.size() > 0) {
      order.add(tree.root());
    }
    List<Integer> siblings = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      tree.forEachChild(order.get(i), siblings::add);
      siblings.sort(ids::compare);
      siblings.forEach(order::add);
      siblings.clear();
    }
    return IntStream.range(0, order.size()).mapToObj(i -> node(order.get(i))).iterator();
  }

  /** Fills an empty tree from nodes in any order. */
  public void load(Iterator<Node> source) {
    record Waiting(int slot, int parent, long profit, long cost, byte pin) {}
    List<Waiting> waiting = new ArrayList<>();
    while (source.hasNext()) {
      Node node = source.next();
      int slot = ids.intern(node.id().getBytes(UTF_8));
      int parent = node.parentId() == null ? NONE : ids.intern(node.parentId().getBytes(UTF_8));
      details.set(slot, new NodeDetails.Of(node.label(), node.x(), node.y()));
      waiting.add(new Waiting(slot, parent, node.profit(), node.cost(), node.pin().code()));
    }
    int count = waiting.size();
    if (count != ids.slots()
        || waiting.stream().filter(w -> w.parent() == NONE).count() != Math.min(count, 1)) {
      throw new IllegalStateException("the stored nodes do not form one tree");
    }
    Waiting[] bySlot = new Waiting[count];
    waiting.forEach(w -> bySlot[w.slot()] = w);
    IntList chain = new IntList();
    for (int slot = 0; slot < count; slot++) {
      for (int v = slot; v != NONE && !tree.contains(v); v = bySlot[v].parent()) {
        chain.add(v);
        if (chain.size() > count) {
          throw new IllegalStateException("the stored nodes form a cycle");
        }
      }
      while (!chain.isEmpty()) {
        Waiting w = bySlot[chain.pop()];
        solver.add(w.slot(), w.parent(), w.profit(), w.cost(), w.pin());
      }
    }
  }

  public long heapBytes() {
    return BYTES_PER_NETWORK + (long) BYTES_PER_SLOT * ids.slots() + ids.bytes() + details.bytes();
  }
}
