package dev.coppice.network.edit;

import static dev.coppice.solver.incremental.MutableTree.NONE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Change;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.Text;
import dev.coppice.solver.IntList;
import dev.coppice.solver.Pins;
import dev.coppice.solver.incremental.IncrementalSolver;
import dev.coppice.solver.incremental.MutableTree;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks changes and makes them, through the undo log. Bad input raises a {@link Refusal}. */
public final class TreeEditor {
  private final NodeSlots nodes;
  private final MutableTree tree;
  private final UndoLog undo;
  private final HistoryHash hash;
  private @Nullable WaitingNodes waiting;

  /**
   * Whether a new node may wait for its parent. A removal ends that, since it makes order matter.
   */
  private boolean anyOrder;

  public TreeEditor(NodeSlots nodes, UndoLog undo, HistoryHash hash) {
    this.nodes = nodes;
    this.tree = nodes.tree;
    this.undo = undo;
    this.hash = hash;
  }

  /**
   * Makes all changes of an event, and checks the result.
   *
   * @param replace whether to start from an empty tree
   */
  public void applyAll(Iterable<Change> changes, boolean replace, Rules rules) {
    anyOrder = replace && rules.version().takesAnyOrder();
    try {
      if (replace && tree.size() > 0) {
        removeSubtree(tree.root());
      }
      for (Change change : changes) {
        apply(change, rules.mostNodes());
      }
      if (waiting != null && waiting.size() > 0) {
        throw waiting.cause();
      }
      checkResult();
    } finally {
      waiting = null;
    }
  }

  private void apply(Change change, int mostNodes) {
    Ids.check("node id", change.nodeId());
    byte[] id = change.nodeId().getBytes(UTF_8);
    int slot = nodes.slotOf(id);
    if (change.op() == Change.Op.REMOVE) {
      if (slot == NONE) {
        throw new Refusal(
            Reason.UNKNOWN_NODE,
            name(change)
                + " cannot be removed: the network has no such node. Check the id, and whether an ancestor was removed before it.");
      }
      anyOrder = false;
      hash.remove(id);
      removeSubtree(slot);
      return;
    }
    long profit = amount(change, "profit", change.profit(), slot == NONE ? 0 : tree.profit(slot));
    long cost = amount(change, "cost", change.cost(), slot == NONE ? 0 : tree.cost(slot));
    checkValues(change, cost);
    int parent = parentOf(change, anyOrder && slot == NONE);
    hash.upsert(id, change, profit, cost);
    if (slot != NONE) {
      patch(change, slot, parent, profit, cost);
    } else if (waiting == null && (parent != NONE || change.parentId() == null)) {
      checkNew(change, mostNodes);
      create(change, id, parent, profit, cost);
    } else {
      createOrWait(change, mostNodes);
    }
  }

  private void create(Change change, byte[] id, int parent, long profit, long cost) {
    int slot = nodes.ids.intern(id);
    undo.save(slot);
    nodes.solver.add(
        slot, parent, profit, cost, change.pin() == null ? Pins.NONE : change.pin().code());
    nodes.details.set(slot, NodeDetails.Of.NOTHING.patched(change));
  }

  /** Creates a node and all that wait below it, or makes it wait for its own parent. */
  private void createOrWait(Change given, int mostNodes) {
    WaitingNodes others = Objects.requireNonNullElseGet(waiting, WaitingNodes::new);
    waiting = others;
    Change change = others.takeMerged(given);
    checkNew(change, mostNodes);
    Deque<Change> ready = new ArrayDeque<>(List.of(change));
    while (!ready.isEmpty()) {
      Change next = ready.remove();
      String parentId = next.parentId();
      int parent = parentId == null ? NONE : nodes.slotOf(parentId.getBytes(UTF_8));
      if (parentId != null && parent == NONE) {
        others.add(next, parentId);
      } else {
        create(
            next,
            next.nodeId().getBytes(UTF_8),
            parent,
            amount(next, "profit", next.profit(), 0),
            amount(next, "cost", next.cost(), 0));
        others.takeChildren(next.nodeId(), ready);
      }
    }
  }

  /** The checks that wait for the last change. */
  private void checkResult() {
    if (tree.size() == 0) {
      return;
    }
    if (tree.cost(tree.root()) == 0) {
      throw new Refusal(
          Reason.ROOT_WITHOUT_COST,
          "The root "
              + nodes.quote(tree.root())
              + " has a cost of 0. Give it the set-up cost, which must be above zero.");
    }
    if (tree.absoluteProfit() > Limits.TOTAL || tree.totalCost() > Limits.TOTAL) {
      throw new Refusal(
          Reason.TOTAL_OUT_OF_RANGE,
          "The network's total "
              + (tree.totalCost() > Limits.TOTAL ? "cost" : "absolute profit")
              + " would pass 9e12. Use a larger unit, such as thousands.");
    }
    IncrementalSolver.PinConflict conflict = nodes.solver.pinConflict();
    if (conflict != null) {
      throw new Refusal(
          Reason.PIN_CONFLICT,
          conflict.forbidden() == tree.root()
              ? "The root "
                  + nodes.quote(tree.root())
                  + " is FORBIDDEN, but every plan holds the root. Set its pin to NONE."
              : "Node "
                  + nodes.quote(conflict.required())
                  + " is REQUIRED but lies under "
                  + nodes.quote(conflict.forbidden())
                  + ", which is FORBIDDEN. Set one of the two pins to NONE.");
    }
  }

  private void patch(Change change, int slot, int parent, long profit, long cost) {
    undo.save(slot);
    if (parent != NONE && parent != tree.parent(slot) && !nodes.solver.move(slot, parent)) {
      throw new Refusal(
          Reason.CYCLE,
          name(change)
              + " cannot move under "
              + nodes.quote(parent)
              + ", which lies in its own subtree. Choose a parent outside it, or move that node out first.");
    }
    byte pin = change.pin() == null ? tree.pin(slot) : change.pin().code();
    if (profit != tree.profit(slot) || cost != tree.cost(slot) || pin != tree.pin(slot)) {
      nodes.solver.set(slot, profit, cost, pin);
    }
    if (change.label() != null || change.x() != null || change.y() != null) {
      nodes.details.set(slot, nodes.details.get(slot).patched(change));
    }
  }

  private void removeSubtree(int slot) {
    IntList subtree = tree.subtree(slot);
    for (int i = subtree.size() - 1; i >= 0; i--) {
      undo.save(subtree.get(i));
    }
    nodes.solver.remove(subtree);
  }

  private int parentOf(Change change, boolean mayBeUnknown) {
    String parentId = change.parentId();
    if (parentId == null) {
      return NONE;
    }
    try {
      Ids.check("parent id", parentId);
    } catch (Refusal refusal) {
      throw refusal.in(name(change));
    }
    int parent = nodes.slotOf(parentId.getBytes(UTF_8));
    if (parent == NONE && (!mayBeUnknown || parentId.equals(change.nodeId()))) {
      throw parentId.equals(change.nodeId())
          ? new Refusal(
              Reason.CYCLE,
              name(change)
                  + " names itself as its parent. Name another node, or none for the root.")
          : new Refusal(
              Reason.UNKNOWN_PARENT,
              name(change)
                  + " names the parent "
                  + Text.quote(parentId)
                  + ", which is not in the network. Check the id, or create the parent earlier in the event.");
    }
    return parent;
  }

  private void checkNew(Change change, int mostNodes) {
    boolean isRoot = change.parentId() == null;
    if (isRoot && tree.size() > 0) {
      throw new Refusal(
          Reason.SECOND_ROOT,
          name(change)
              + " is new and has no parentId, but the network's root is "
              + nodes.quote(tree.root())
              + ". Give it a parentId, or check the id if it was meant to patch a node.");
    }
    if (change.cost() == null) {
      throw isRoot
          ? new Refusal(
              Reason.ROOT_WITHOUT_COST,
              name(change)
                  + " would be the root but has no cost. Give it the set-up cost, which must be above zero.")
          : new Refusal(
              Reason.MISSING_COST,
              name(change)
                  + " is new and has no cost. Give the cost of reaching it from its parent, which may be 0.");
    }
    if (tree.size() + (waiting == null ? 0 : waiting.size()) >= mostNodes) {
      throw tooManyNodes(change, mostNodes);
    }
  }

  private static void checkValues(Change change, long cost) {
    if (cost < 0) {
      throw new Refusal(
          Reason.NEGATIVE_COST,
          name(change)
              + " has the cost "
              + Amounts.format(cost)
              + ". A cost is zero or more; enter a subsidy as profit.");
    }
    checkDescription(change);
  }

  /** Throws a {@link Refusal} if a change has a label or a position that no node may have. */
  public static void checkDescription(Change change) {
    int labelBytes = change.label() == null ? 0 : Text.utf8Length(change.label());
    if (labelBytes < 0 || labelBytes > Limits.LABEL_BYTES) {
      throw new Refusal(
          Reason.INVALID_LABEL,
          name(change)
              + " has a label that is too long or not valid Unicode. Use at most "
              + Limits.LABEL_BYTES
              + " bytes of UTF-8.");
    }
    if ((change.x() != null && !Double.isFinite(change.x()))
        || (change.y() != null && !Double.isFinite(change.y()))) {
      throw new Refusal(
          Reason.INVALID_POSITION,
          name(change)
              + " has the position ("
              + change.x()
              + ", "
              + change.y()
              + "). Use finite numbers, or null for none.");
    }
  }

  private static long amount(Change change, String field, @Nullable String text, long otherwise) {
    try {
      return text == null ? otherwise : Amounts.parse(text);
    } catch (Refusal refusal) {
      throw refusal.in(name(change) + ", " + field);
    }
  }

  private static String name(Change change) {
    return "Node " + Text.quote(change.nodeId());
  }

  static Refusal tooManyNodes(Change change, int mostNodes) {
    return new Refusal(
        Reason.TOO_MANY_NODES,
        name(change)
            + " would take the network past "
            + mostNodes
            + " nodes. Split the network, or raise the setting max.nodes.",
        (long) mostNodes);
  }
}
