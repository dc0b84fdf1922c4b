package dev.coppice.network.edit;

import dev.coppice.network.Change;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The new nodes of a {@code replace} event that came before their parents. */
final class WaitingNodes {
  /** Each node's changes so far, merged into one. In order of arrival. */
  private final Map<String, Change> byId = new LinkedHashMap<>();

  private final Map<String, List<String>> byParent = new HashMap<>();

  int size() {
    return byId.size();
  }

  /** Takes a node out, and returns its change with the later one laid over it. */
  Change takeMerged(Change later) {
    Change first = byId.remove(later.nodeId());
    return first == null
        ? later
        : new Change(
            Change.Op.UPSERT,
            later.nodeId(),
            either(later.parentId(), first.parentId()),
            either(later.profit(), first.profit()),
            either(later.cost(), first.cost()),
            either(later.pin(), first.pin()),
            either(later.label(), first.label()),
            either(later.x(), first.x()),
            either(later.y(), first.y()));
  }

  void add(Change change, String parentId) {
    byId.put(change.nodeId(), change);
    byParent.computeIfAbsent(parentId, id -> new ArrayList<>(2)).add(change.nodeId());
  }

  /** Takes out the nodes that wait for this one. */
  void takeChildren(String parentId, Collection<Change> into) {
    for (String id : Objects.requireNonNullElse(byParent.remove(parentId), List.<String>of())) {
      Change child = byId.get(id);
      // A later change may have given it another parent.
      if (child != null && parentId.equals(child.parentId())) {
        into.add(byId.remove(id));
      }
    }
  }

  /** Names the orphan or the cycle that keeps the first node waiting. */
  Refusal cause() {
    Change at = byId.values().iterator().next();
    for (int steps = 0; steps <= byId.size(); steps++) {
      Change parent = byId.get(at.parentId());
      if (parent == null) {
        return new Refusal(
            Reason.UNKNOWN_PARENT,
            "Node "
                + Text.quote(at.nodeId())
                + " names the parent "
                + Text.quote(String.valueOf(at.parentId()))
                + ", which is not in the event. Check the id, or add that node.");
      }
      at = parent;
    }
    return new Refusal(
        Reason.CYCLE,
        "Node "
            + Text.quote(at.nodeId())
            + " names the parent "
            + Text.quote(String.valueOf(at.parentId()))
            + ", whose own parents lead back to it. Give one node of that cycle a parent outside it.");
  }

  private static <T> @Nullable T either(@Nullable T later, @Nullable T first) {
    return later != null ? later : first;
  }
}
