package dev.coppice.network.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Change;
import dev.coppice.solver.incremental.MutableTree;

/**
 * Refuses an event that must pass the node limit, before any node of it is built. It follows a
 * lower bound on the network's size, in a table of fingerprints that takes a tenth of the nodes'
 * memory. Whatever it lets through, {@link TreeEditor} still judges exactly.
 */
public final class NodeLimitCheck {
  private static final int PRESENT = 1;
  private static final int PARENT = 2;

  private final NodeSlots nodes;

  private FingerprintFlags named = new FingerprintFlags();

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
      byte[] parent = change.parentId().getBytes(UTF_8);
      named.put(parent, flagsOf(parent) | PARENT);
    }
    byte[] id = change.nodeId().getBytes(UTF_8);
    int flags = flagsOf(id);
    if (change.op() == Change.Op.UPSERT) {
      size += (flags & PRESENT) == 0 ? 1 : 0;
      named.put(id, flags | PRESENT);
    } else if (knowsParents && flags == PRESENT) {
      size--;
      named.put(id, 0);
    } else {
      // A subtree of unknown size goes, so the count starts again.
      named = new FingerprintFlags();
      size = 0;
      treeStands = false;
      knowsParents = false;
    }
  }

  private int flagsOf(byte[] id) {
    int flags = named.get(id);
    if (flags != FingerprintFlags.ABSENT) {
      return flags;
    }
    int slot = treeStands ? nodes.slotOf(id) : MutableTree.NONE;
    return slot == MutableTree.NONE ? 0 : nodes.tree.isLeaf(slot) ? PRESENT : PRESENT | PARENT;
  }
}
