package dev.coppice.network.edit;

import static dev.coppice.solver.incremental.MutableTree.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeList;
import dev.coppice.network.model.NumberedNode;
import dev.coppice.network.model.Text;
import dev.coppice.solver.IntList;
import dev.coppice.solver.incremental.IncrementalSolver;
import dev.coppice.solver.incremental.MutableTree;
import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    return node(slot, parent == NONE ? null : ids.id(parent));
  }

  private Node node(int slot, @Nullable String parentId) {
    NodeDetails.Of of = details.get(slot);
    return new Node(
        ids.id(slot),
        parentId,
        tree.profit(slot),
        tree.cost(slot),
        Pin.of(tree.pin(slot)),
        of.label(),
        of.x(),
        of.y());
  }

  /** A view of every node, in the order that is quickest to read. */
  public Collection<NumberedNode> bySlot() {
    return new AbstractCollection<>() {
      @Override
      public int size() {
        return tree.size();
      }

      @Override
      public Iterator<NumberedNode> iterator() {
        int[] slots = IntStream.range(0, ids.slots()).filter(tree::contains).toArray();
        int[] numbers = new int[ids.slots() + 1];
        numbers[0] = NONE;
        for (int i = 0; i < slots.length; i++) {
          numbers[slots[i] + 1] = i;
        }
        int[] parents = Arrays.stream(slots).map(slot -> numbers[tree.parent(slot) + 1]).toArray();
        return IntStream.range(0, slots.length)
            .mapToObj(i -> new NumberedNode(node(slots[i], null), parents[i]))
            .iterator();
      }
    };
  }

  /** Level by level, each level in id order, so the result does not depend on the edits made. */
  public List<Node> list() {
    if (tree.size() == 0) {
      return List.of();
    }
    IntList all = tree.subtree(tree.root());
    int[] depth = new int[ids.slots()];
    for (int i = 1; i < all.size(); i++) {
      depth[all.get(i)] = depth[tree.parent(all.get(i))] + 1;
    }
    NodeList list = new NodeList(all.size());
    int[] numbers = new int[ids.slots()];
    for (int slot : Groups.of(byId(v -> true), all.size(), v -> depth[v]).members()) {
      int parent = tree.parent(slot);
      numbers[slot] =
          list.append(
              ids.id(slot),
              parent == NONE ? -1 : numbers[parent],
              tree.profit(slot),
              tree.cost(slot),
              Pin.of(tree.pin(slot)));
      NodeDetails.Of of = details.get(slot);
      list.describe(numbers[slot], of.label(), of.x(), of.y());
    }
    return list;
  }

  /** Every node, breadth first with siblings in id order, each made as it is asked for. */
  public Iterator<Node> iterator() {
    int[] order = new int[tree.size()];
    if (order.length > 0) {
      Groups children = Groups.of(byId(v -> true), ids.slots() + 1, v -> tree.parent(v) + 1);
      order[0] = tree.root();
      for (int i = 0, end = 1; i < end; i++) {
        end += children.copy(order[i] + 1, order, end);
      }
    }
    return Arrays.stream(order).mapToObj(this::node).iterator();
  }

  /**
   * The nodes that the list lacks or has otherwise, by id.
   *
   * @param same gets the numbers of the list's nodes that are here as they are there
   */
  public Iterator<Node> unlike(NodeList other, BitSet same) {
    int[] slots = new int[other.size()];
    Arrays.setAll(slots, v -> slotOf(other.id(v).getBytes(UTF_8)));
    int[] parents = other.parents();
    byte[] pins = other.pins();
    BitSet alike = new BitSet();
    for (int v = 0; v < parents.length; v++) {
      int slot = slots[v];
      if (slot != NONE
          && (parents[v] < 0
              ? slot == tree.root()
              : slot != tree.root() && tree.parent(slot) == slots[parents[v]])
          && tree.profit(slot) == other.profit(v)
          && tree.cost(slot) == other.cost(v)
          && tree.pin(slot) == pins[v]
          && details.get(slot).equals(new NodeDetails.Of(other.label(v), other.x(v), other.y(v)))) {
        alike.set(slot);
        same.set(v);
      }
    }
    return Arrays.stream(byId(slot -> !alike.get(slot))).mapToObj(this::node).iterator();
  }

  /** The chosen slots of the tree, sorted by id. They are gathered in the order of memory. */
  private int[] byId(IntPredicate chosen) {
    IntList slots = new IntList();
    IntStream.range(0, ids.slots()).filter(tree::contains).filter(chosen).forEach(slots::add);
    return ids.inOrder(slots);
  }

  public long heapBytes() {
    return BYTES_PER_NETWORK + (long) BYTES_PER_SLOT * ids.slots() + ids.bytes() + details.bytes();
  }
}
