package dev.coppice.solver.incremental;

import static dev.coppice.solver.incremental.MutableTree.NONE;

import dev.coppice.solver.Algorithm;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the largest optimal plan of a tree through batches of edits. Not thread-safe.
 *
 * <p>An edit costs O(log n) amortised in a {@link TopTree}. {@link #solve} then runs Newton's
 * method from the previous ratio, computing only the clusters whose choices the new ratio upsets.
 * That is a handful for most edits, but has no bound below n. So a large batch, or a solve that
 * overruns its budget, goes to {@link Algorithm#AUTO} instead, which caps the cost at O(n).
 */
public final class IncrementalSolver {
  /** A required node, or the root, at or under a forbidden one. */
  public record PinConflict(int required, int forbidden) {}

  /** Work that any batch may do before its size counts against the size of the tree. */
  private static final int ALLOWANCE = 64;

  /** An edit in the top tree costs about as much as rebuilding this many nodes. */
  private static final int NODES_PER_EDIT = 16;

  /** The budget for one solve, in visits per node. */
  private static final int VISITS_PER_NODE = 4;

  private final MutableTree tree = new MutableTree();
  private final PlanDelta plan = new PlanDelta();
  private final PlanWalker walker = new PlanWalker();
  private final IntList removed = new IntList();
  private @Nullable TopTree index;
  private int[] clusterOf = new int[0];

  /** Checks moves for cycles in a batch that is too large for the top tree. */
  private @Nullable AncestorIndex ancestors;

  private long edits;

  private long rebuilds;
  private long work;

  public MutableTree tree() {
    return tree;
  }

  /** The plan as of the last solve. */
  public PlanDelta plan() {
    return plan;
  }

  /** Puts a leaf in a free slot. A parent of {@link MutableTree#NONE} starts an empty tree. */
  public void add(int slot, int parent, long profit, long cost, byte pin) {
    tree.add(slot, parent, profit, cost, pin);
    TopTree top = indexForEdit();
    if (top != null) {
      top.addLeaf(createCluster(top.clusters, slot), clusterOf[parent]);
    }
  }

  public void set(int slot, long profit, long cost, byte pin) {
    tree.set(slot, profit, cost, pin);
    TopTree top = indexForEdit();
    if (top != null) {
      copyValues(top.clusters, slot);
      top.changed(clusterOf[slot]);
    }
  }

  /** Moves a subtree, unless the new parent lies inside it. Returns whether it moved. */
  public boolean move(int slot, int parent) {
    if (isAncestor(slot, parent)) {
      return false;
    }
    if (ancestors != null) {
      ancestors.move(slot, parent);
    }
    tree.move(slot, parent);
    TopTree top = indexForEdit();
    if (top != null) {
      top.cut(clusterOf[slot]);
      top.link(clusterOf[slot], clusterOf[parent]);
    }
    return true;
  }

  /** Removes the nodes that {@link MutableTree#subtree} listed. */
  public void remove(IntList subtree) {
    if (subtree.get(0) == tree.root()) {
      index = null;
    }
    TopTree top = indexForEdit();
    if (top != null) {
      top.cut(clusterOf[subtree.get(0)]);
    } else if (ancestors != null) {
      ancestors.move(subtree.get(0), NONE);
    }
    for (int i = subtree.size() - 1; i >= 0; i--) {
      int slot = subtree.get(i);
      tree.removeLeaf(slot);
      removed.add(slot);
      if (top != null) {
        top.clusters.release(clusterOf[slot]);
      } else if (ancestors != null) {
        ancestors.forget(slot);
      }
    }
  }

  /** Finds a conflict among the pins. Ruling one out is O(1) after a small batch. */
  public @Nullable PinConflict pinConflict() {
    if (!tree.hasForbidden()
        || (index != null
            && (index.clusters.get(index.top(), Clusters.FLAGS) & Clusters.CONFLICT) == 0)) {
      return null;
    }
    return new FlatTree(tree).pinConflict();
  }

  /**
   * Ends the batch, updates {@link #plan}, and returns its totals. The totals of the tree must be
   * in range, its root must have a cost, and its pins must not conflict.
   *
   * @param hurdle the rate to clear, or null for the best ratio
   */
  public Rate solve(@Nullable Rate hurdle) {
    plan.forget();
    for (int i = 0; i < removed.size(); i++) {
      // A slot that was filled again in the same batch is judged by the walk, like any other.
      if (!tree.contains(removed.get(i)) && plan.contains(removed.get(i))) {
        plan.flip(removed.get(i));
      }
    }
    endBatch();
    if (tree.size() == 0) {
      return new Rate(0, 0);
    }
    TopTree top = index;
    if (top == null || !converge(top, hurdle)) {
      FlatTree flat = new FlatTree(tree);
      top = rebuild(flat, hurdle != null ? hurdle : Algorithm.AUTO.solve(flat.pinned()).totals());
    }
    walker.walk(top, plan);
    return top.clusters.best(top.top());
  }

  /** Ends a batch whose edits have all been undone. */
  public void endBatch() {
    removed.clear();
    edits = 0;
    work += ancestors == null ? 0 : ancestors.rotations() / VISITS_PER_NODE;
    ancestors = null;
  }

  /** How many times the tree has been solved from scratch. */
  public long rebuilds() {
    return rebuilds;
  }

  /** The cost of all edits and rebuilds so far, in visits of a node. */
  public long work() {
    return work;
  }

  private boolean converge(TopTree top, @Nullable Rate hurdle) {
    if (hurdle != null) {
      top.setRate(hurdle);
      return true;
    }
    for (long work = 0; work <= budget(); ) {
      Rate ratio = top.clusters.best(top.top());
      int computed = top.setRate(ratio);
      if (computed == 0) {
        return true;
      }
      work += computed;
    }
    return false;
  }

  private boolean isAncestor(int ancestor, int slot) {
    if (tree.isLeaf(ancestor)) {
      return ancestor == slot;
    }
    if (index != null) {
      work += NODES_PER_EDIT;
      return index.isAncestor(clusterOf[ancestor], clusterOf[slot]);
    }
    if (ancestors == null) {
      ancestors = new AncestorIndex(tree);
    }
    return ancestors.isAncestor(ancestor, slot);
  }

  /** The index, unless the batch has grown so large that rebuilding it will be cheaper. */
  private @Nullable TopTree indexForEdit() {
    if (++edits > ALLOWANCE + tree.size() / NODES_PER_EDIT) {
      index = null;
    }
    work += index == null ? 1 : NODES_PER_EDIT;
    return index;
  }

  private long budget() {
    return ALLOWANCE + (long) VISITS_PER_NODE * tree.size();
  }

  private TopTree rebuild(FlatTree flat, Rate rate) {
    index = null;
    rebuilds++;
    work += tree.size();
    Clusters clusters = new Clusters(tree.size() + tree.size() / 32);
    clusters.setRate(rate);
    TopTree top =
        TopTreeBuilder.build(
            flat.parent, clusters, node -> createCluster(clusters, flat.slots.get(node)));
    index = top;
    return top;
  }

  private int createCluster(Clusters clusters, int slot) {
    if (slot >= clusterOf.length) {
      clusterOf = Arrays.copyOf(clusterOf, tree.capacity());
    }
    clusterOf[slot] = clusters.create(slot, plan.contains(slot) ? PlanWalker.IN_PLAN : 0);
    copyValues(clusters, slot);
    return clusterOf[slot];
  }

  private void copyValues(Clusters clusters, int slot) {
    int pin = tree.pin(slot) | (slot == tree.root() ? Pins.REQUIRED : Pins.NONE);
    clusters.setOwn(clusterOf[slot], tree.profit(slot), tree.cost(slot), pin);
  }
}
