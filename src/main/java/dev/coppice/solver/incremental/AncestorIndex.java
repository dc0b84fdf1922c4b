package dev.coppice.solver.incremental;

import static dev.coppice.solver.incremental.MutableTree.NONE;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Says whether one node lies above another, while subtrees move: a link-cut tree (Sleator and
 * Tarjan, 1983) with O(log n) amortised for a question or a move. It takes a node in only when a
 * question passes through it, so adds and edits cost it nothing, in whatever order they come.
 */
final class AncestorIndex {
  // Three links a slot. UP leads to the parent in the splay tree, or from its top to the path
  // above.
  private static final int ABOVE = 0;
  private static final int BELOW = 1;
  private static final int UP = 2;

  private final MutableTree tree;
  private final BitSet known = new BitSet();
  private int[] links = new int[0];
  private long rotations;

  AncestorIndex(MutableTree tree) {
    this.tree = tree;
  }

  long rotations() {
    return rotations;
  }

  boolean isAncestor(int ancestor, int slot) {
    expose(slot);
    takeIn(ancestor);
    splay(ancestor);
    boolean onPath = get(ancestor, UP) == NONE;
    expose(ancestor);
    return onPath;
  }

  /**
   * Call before the tree moves a subtree, or removes it, for which {@code parent} is {@link
   * MutableTree#NONE}.
   */
  void move(int slot, int parent) {
    if (known.get(slot)) {
      expose(slot);
      if (get(slot, ABOVE) != NONE) {
        set(get(slot, ABOVE), UP, NONE);
        set(slot, ABOVE, NONE);
      }
      set(slot, UP, parent);
    }
  }

  /** The slot has been emptied. */
  void forget(int slot) {
    known.clear(slot);
  }

  /** Makes the way from the root to this node one splay tree, with the node on top. */
  private void expose(int slot) {
    for (int v = slot, below = NONE; v != NONE; below = v, v = get(v, UP)) {
      takeIn(v);
      splay(v);
      set(v, BELOW, below);
    }
    splay(slot);
  }

  private void takeIn(int slot) {
    if (!known.get(slot)) {
      known.set(slot);
      if (3 * slot >= links.length) {
        links = Arrays.copyOf(links, 3 * tree.capacity());
      }
      set(slot, ABOVE, NONE);
      set(slot, BELOW, NONE);
      set(slot, UP, tree.parent(slot));
    }
  }

  private void splay(int v) {
    while (side(v) != UP) {
      int parent = get(v, UP);
      if (side(parent) != UP) {
        rotate(side(parent) == side(v) ? parent : v);
      }
      rotate(v);
    }
  }

  /** Which child of its splay parent a node is, or {@code UP} if it is on top. */
  private int side(int v) {
    int parent = get(v, UP);
    if (parent == NONE || !known.get(parent)) {
      return UP;
    }
    return get(parent, ABOVE) == v ? ABOVE : get(parent, BELOW) == v ? BELOW : UP;
  }

  private void rotate(int v) {
    rotations++;
    int parent = get(v, UP);
    int side = side(v);
    int parentSide = side(parent);
    set(v, UP, get(parent, UP));
    if (parentSide != UP) {
      set(get(parent, UP), parentSide, v);
    }
    int inner = get(v, side ^ 1);
    set(parent, side, inner);
    if (inner != NONE) {
      set(inner, UP, parent);
    }
    set(v, side ^ 1, parent);
    set(parent, UP, v);
  }

  private int get(int slot, int link) {
    return links[3 * slot + link];
  }

  private void set(int slot, int link, int value) {
    links[3 * slot + link] = value;
  }
}
