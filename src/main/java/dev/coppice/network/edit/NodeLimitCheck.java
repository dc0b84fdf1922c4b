package dev.coppice.network.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Change;
import dev.coppice.solver.incremental.MutableTree;
import java.util.Arrays;

/**
 * Refuses an event that must pass the node limit, before any node of it is built. It follows a
 * lower bound on the network's size, in a table of fingerprints that takes a tenth of the nodes'
 * memory. Whatever it lets through, {@link TreeEditor} still judges exactly.
 */
public final class NodeLimitCheck {
  private static final long PRESENT = 1;
  private static final long PARENT = 2;
  private static final long FLAGS = PRESENT | PARENT;
  private static final int LEAST_SLOTS = 16;

  private final NodeSlots nodes;

  /** Open addressing. An entry is a fingerprint with the flags in its low bits, or zero. */
  private long[] table = new long[LEAST_SLOTS];

  private int entries;
  private int size;

  /** Whether the nodes that the event has not named are known to be still there. */
  private boolean treeStands;

  /** Whether every node with children is known as such. */
  private boolean knowsParents = true;

  private NodeLimitCheck(NodeSlots nodes, boolean replace) {
    this.nodes = nodes;
    treeStands = !replace;
    size = replace ? 0 : nodes.tree.size();
  }

  /** Throws the refusal, or returns if the event may fit. */
  public static void run(
      NodeSlots nodes, Iterable<Change> changes, boolean replace, int mostNodes) {
    NodeLimitCheck check = new NodeLimitCheck(nodes, replace);
    for (Change change : changes) {
      check.take(change);
      if (check.size > mostNodes && check.size > nodes.tree.size()) {
        throw TreeEditor.tooManyNodes(change, mostNodes);
      }
    }
  }

  private void take(Change change) {
    if (change.op() == Change.Op.UPSERT && change.parentId() != null) {
      int parent = place(change.parentId());
      table[parent] |= PARENT;
    }
    int at = place(change.nodeId());
    if (change.op() == Change.Op.UPSERT) {
      size += (table[at] & PRESENT) == 0 ? 1 : 0;
      table[at] |= PRESENT;
    } else if (knowsParents && (table[at] & FLAGS) == PRESENT) {
      size--;
      table[at] &= ~PRESENT;
    } else {
      // A subtree of unknown size goes, so the count starts again.
      table = new long[LEAST_SLOTS];
      entries = 0;
      size = 0;
      treeStands = false;
      knowsParents = false;
    }
  }

  /** The id's place in the table, where it is entered if it is new. */
  private int place(String id) {
    if (entries >= table.length / 4 * 3) {
      long[] old = table;
      table = new long[2 * old.length];
      Arrays.stream(old).filter(entry -> entry != 0).forEach(entry -> table[probe(entry)] = entry);
    }
    byte[] bytes = id.getBytes(UTF_8);
    long fingerprint = (IdTable.hash(bytes, 0) & ~FLAGS) | Long.MIN_VALUE;
    int at = probe(fingerprint);
    if (table[at] == 0) {
      int slot = treeStands ? nodes.slotOf(bytes) : MutableTree.NONE;
      table[at] =
          fingerprint | (slot == MutableTree.NONE ? 0 : nodes.tree.isLeaf(slot) ? PRESENT : FLAGS);
      entries++;
    }
    return at;
  }

  /** Fingerprints are the same in every process, as replays need. Only their places are seeded. */
  private int probe(long entry) {
    int mask = table.length - 1;
    int at = (int) (((entry & ~FLAGS) * (IdTable.SEED | 1)) >>> 32) & mask;
    while (table[at] != 0 && (table[at] & ~FLAGS) != (entry & ~FLAGS)) {
      at = (at + 1) & mask;
    }
    return at;
  }
}
