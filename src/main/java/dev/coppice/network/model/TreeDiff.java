package dev.coppice.network.model;

import dev.coppice.network.Change;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The changes that turn one tree into another. Both lists have parents first. */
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
    Map<String, Node> old = new LinkedHashMap<>();
    before.forEachRemaining(node -> old.put(node.id(), node));
    if (after.isEmpty()
        || old.isEmpty()
        || !old.keySet().iterator().next().equals(after.get(0).id())) {
      return null;
    }
    List<Change> changes = new ArrayList<>();
    long peak = old.size();
    // Each parent has its final place before its children move, so no move makes a cycle.
    for (Node node : after) {
      Node was = old.remove(node.id());
      if (was == null) {
        changes.add(node.toChange());
        peak++;
      } else if (!was.equals(node)) {
        if (isCleared(was.label(), node.label())
            || isCleared(was.x(), node.x())
            || isCleared(was.y(), node.y())) {
          return null;
        }
        changes.add(patch(was, node));
      }
    }
    old.values().stream()
        .filter(gone -> !old.containsKey(gone.parentId()))
        .forEach(top -> changes.add(Change.remove(top.id())));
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
