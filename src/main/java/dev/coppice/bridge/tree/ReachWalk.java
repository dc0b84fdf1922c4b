package dev.coppice.bridge.tree;

import dev.coppice.bridge.tree.Vertex.Reach;
import dev.coppice.network.Change;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.TreeDiff;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Given the rows edited since the last event, finds the nodes that enter, leave or change in the
 * part of the table that the root reaches. It compares end states only, so a cycle or a gap that
 * came and went in between leaves no trace.
 *
 * <p>It walks up from each restructured row, then down from each row whose reach changed. That
 * lists parents before children, as a {@link TreeDiff} needs them.
 *
 * <p>The cost is linear in the rows that are edited, enter or leave. The walk up stops at the first
 * unedited node of the network, unless a node with children was restructured: then it runs to the
 * root, and visits each ancestor once.
 */
final class ReachWalk {
  private final RowGraph graph;
  private final @Nullable Vertex root;
  private final long walk;

  /** Parents first. */
  final List<Vertex> visited = new ArrayList<>();

  private final Deque<Vertex> reachChanged = new ArrayDeque<>();

  /** Sets the reach of every vertex that the edits bear on. */
  ReachWalk(RowGraph graph, @Nullable Vertex root, List<Vertex> edited) {
    this.graph = graph;
    this.root = root;
    this.walk = graph.newWalk();
    boolean toRoot =
        edited.stream().anyMatch(v -> v.restructured && v.sent != null && v.firstChild != null);
    for (Vertex vertex : edited) {
      if (vertex.restructured) {
        walkUp(vertex, toRoot);
      }
    }
    while (!reachChanged.isEmpty()) {
      for (Vertex child : reachChanged.remove().children()) {
        if (child.visit != walk) {
          settle(child, child.reach);
        }
      }
    }
    edited.stream().filter(vertex -> vertex.visit != walk).forEach(visited::add);
  }

  /** The changes, in an order that the service accepts. */
  List<Change> changes() {
    TreeDiff diff = new TreeDiff();
    List<Change> recreations = new ArrayList<>();
    for (Vertex vertex : visited) {
      Node before = vertex.sent;
      Node after = inNetwork(vertex);
      if (after == null) {
        if (before != null && !leavesWithItsParent(before)) {
          diff.remove(vertex.id);
        }
      } else {
        diff.put(before, after);
        if (before != null && TreeDiff.losesCoordinate(before, after)) {
          recreate(vertex, after, recreations);
        }
      }
    }
    List<Change> changes = diff.changes();
    changes.addAll(recreations);
    return changes;
  }

  /** False for a vertex of which only values changed, and nothing above it. */
  boolean hasWalked(Vertex vertex) {
    return vertex.visit == walk;
  }

  /** The node that the network should have for a visited vertex, or null for none. */
  static @Nullable Node inNetwork(Vertex vertex) {
    return vertex.reach == Reach.OUTSIDE ? null : vertex.wanted;
  }

  private void walkUp(Vertex start, boolean toRoot) {
    List<Vertex> path = new ArrayList<>();
    List<Reach> before = new ArrayList<>();
    for (Vertex v = start;
        v != null && v.visit != walk && (toRoot || v.restructured || v.sent == null);
        v = v.parent) {
      v.visit = walk;
      path.add(v);
      before.add(v.reach);
      // If the walk comes round to this vertex again, the whole path hangs from a cycle.
      v.reach = Reach.OUTSIDE;
    }
    for (int i = path.size() - 1; i >= 0; i--) {
      settle(path.get(i), before.get(i));
    }
  }

  private void settle(Vertex vertex, Reach before) {
    vertex.visit = walk;
    vertex.reach = reach(vertex);
    visited.add(vertex);
    if (vertex.reach != before) {
      reachChanged.add(vertex);
    }
  }

  private Reach reach(Vertex vertex) {
    if (vertex.wanted == null || vertex.parent == null) {
      return vertex == root ? Reach.INSIDE : Reach.OUTSIDE;
    }
    Pin pin = vertex.wanted.pin();
    return switch (vertex.parent.reach) {
      case OUTSIDE -> Reach.OUTSIDE;
      case INSIDE -> pin == Pin.FORBIDDEN ? Reach.FORBIDDEN : Reach.INSIDE;
      case FORBIDDEN -> pin == Pin.REQUIRED ? Reach.OUTSIDE : Reach.FORBIDDEN;
    };
  }

  private boolean leavesWithItsParent(Node sent) {
    return Objects.requireNonNull(graph.vertices.get(sent.parentId())).reach == Reach.OUTSIDE;
  }

  /** Removes a node and adds it again, while its children hang from its parent. */
  private static void recreate(Vertex vertex, Node node, List<Change> changes) {
    List<Vertex> children =
        vertex.children().stream().filter(child -> child.reach != Reach.OUTSIDE).toList();
    children.forEach(child -> changes.add(Change.upsert(child.id).withParent(node.parentId())));
    changes.add(Change.remove(vertex.id));
    changes.add(node.toChange());
    children.forEach(child -> changes.add(Change.upsert(child.id).withParent(vertex.id)));
  }
}
