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

/** The changes that turn one tree, in any order, into another, which has parents first. */
public final class TreeDiff {
  private TreeDiff() {}

  /**
   * Null if changes cannot say it, or not in fewer than the whole tree takes. No change can give a
   * network another root, or take a label or a position away.
   *
   * @param mostNodes new nodes come before removals, and both together must stay within this
   */
  public static @Nullable List<Change> between(
      Iterator<Node> before, List<Node> after, int mostNodes) {
    if (after.isEmpty() || !before.hasNext()) {
      return null;
    }
    NodeList wanted = NodeList.of(after);
    BitSet kept = new BitSet(wanted.size());
    Map<Integer, Change> patches = new HashMap<>();
    List<Change> removals = new ArrayList<>();
    long peak = wanted.size();
    for (int v = -1; before.hasNext(); ) {
      Node was = before.next();
      // Where both run in the same order, no search is needed.
      v =
          v + 1 < wanted.size() && wanted.id(v + 1).equals(was.id())
              ? v + 1
              : wanted.numberOf(was.id());
      if (was.parentId() == null && v != 0) {
        return null;
      } else if (v < 0) {
        peak++;
        if (wanted.numberOf(Objects.requireNonNull(was.parentId())) >= 0) {
          removals.add(Change.remove(was.id()));
        }
        continue;
      }
      kept.set(v);
      Node now = wanted.get(v);
      if (isCleared(was.label(), now.label())
          || isCleared(was.x(), now.x())
          || isCleared(was.y(), now.y())) {
        return null;
      } else if (!was.equals(now)) {
        patches.put(v, patch(was, now));
      }
    }
    List<Change> changes = new ArrayList<>();
    // Each parent has its final place before its children move, so no move makes a cycle.
    for (int v = 0; v < wanted.size(); v++) {
      Change change = kept.get(v) ? patches.get(v) : wanted.get(v).toChange();
      if (change != null) {
        changes.add(change);
      }
    }
    changes.addAll(removals);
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
        changed(was.label(), now.label()),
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
