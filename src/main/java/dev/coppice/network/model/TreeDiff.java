package dev.coppice.network.model;

import dev.coppice.network.Change;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The changes that turn one tree into another, in an order that the service accepts: nodes are
 * created and moved parents first, so that no move makes a cycle, and removals come last, when
 * whatever stays has moved out.
 */
public final class TreeDiff {
  private final List<Change> upserts = new ArrayList<>();
  private final List<Change> removals = new ArrayList<>();

  /** Creates a node, or patches what differs. Call it for parents before their children. */
  public void put(@Nullable Node was, Node now) {
    Change change = was == null ? now.toChange() : patch(was, now);
    if (was == null || !change.equals(Change.upsert(now.id()))) {
      upserts.add(change);
    }
  }

  /** Removes a node with all that is still beneath it at the end. */
  public void remove(String id) {
    removals.add(Change.remove(id));
  }

  /** A new list, which may be added to. */
  public List<Change> changes() {
    List<Change> changes = new ArrayList<>(upserts);
    changes.addAll(removals);
    return changes;
  }

  /** No patch can do this, as a null in a patch means "unchanged". */
  public static boolean losesCoordinate(Node was, Node now) {
    return isCleared(was.x(), now.x()) || isCleared(was.y(), now.y());
  }

  /**
   * Compares two whole trees, of which {@code after} has parents first. Null if changes cannot say
   * it, or not in fewer than the whole tree takes. No change can give a network another root, or
   * take a label or a position away.
   *
   * @param before may leave out the nodes that are in {@code kept}
   * @param kept the numbers of nodes that are the same in both. It is changed.
   * @param mostNodes new nodes come before removals, and both together must stay within this
   */
  public static @Nullable List<Change> between(
      Iterator<Node> before, BitSet kept, List<Node> after, int mostNodes) {
    if (after.isEmpty() || (!before.hasNext() && kept.isEmpty())) {
      return null;
    }
    NodeList wanted = NodeList.of(after);

    Map<Integer, Node> differing = new HashMap<>();
    TreeDiff diff = new TreeDiff();
    long peak = wanted.size();
    while (before.hasNext()) {
      Node was = before.next();
      int v = wanted.numberOf(was.id());
      if (was.parentId() == null && v != 0) {
        return null;
      } else if (v < 0) {
        peak++;
        if (wanted.numberOf(Objects.requireNonNull(was.parentId())) >= 0) {
          diff.remove(was.id());
        }
        continue;
      }

      Node now = wanted.get(v);
      if (isCleared(was.label(), now.label()) || losesCoordinate(was, now)) {
        return null;
      }
      differing.put(v, was);
    }
    for (int v = kept.nextClearBit(0); v < wanted.size(); v = kept.nextClearBit(v + 1)) {
      diff.put(differing.get(v), wanted.get(v));
    }
    List<Change> changes = diff.changes();
    return peak <= mostNodes && changes.size() < after.size() ? changes : null;
  }

  private static Change patch(Node was, Node now) {
    return new Change(
        Change.Op.UPSERT,
        now.id(),
        changed(was.parentId(), now.parentId()),
        was.profit() == now.profit() ? null : Amounts.format(now.profit()),
        was.cost() == now.cost() ? null : Amounts.format(now.cost()),
        changed(was.pin(), now.pin()),
        changed(
            Objects.requireNonNullElse(was.label(), ""),
            Objects.requireNonNullElse(now.label(), "")),
        changed(was.x(), now.x()),
        changed(was.y(), now.y()));
  }

  private static boolean isCleared(@Nullable Object was, @Nullable Object now) {
    return was != null && now == null;
  }

  private static <T> @Nullable T changed(@Nullable T was, @Nullable T now) {
    return Objects.equals(was, now) ? null : now;
  }
}
