package dev.coppice.bridge.tree;

import dev.coppice.network.model.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One node id of a network: what the table says of it, and what the network was last told. The
 * links are the table's, so they may form cycles. An id that is only named as a parent has a vertex
 * too.
 */
final class Vertex {
  enum Reach {
    OUTSIDE,
    INSIDE,
    /** In the network, at or under a forbidden node, where no node may be required. */
    FORBIDDEN
  }

  final String id;

  /** The row that holds this id. */
  @Nullable Row row;

  /** That row's node, unless it is too large for the network's totals. */
  @Nullable Node wanted;

  /** The node as the network has it, or null if it has none. */
  @Nullable Node sent;

  @Nullable Vertex parent;
  @Nullable Vertex firstChild;
  @Nullable Vertex nextSibling;
  private @Nullable Vertex previousSibling;

  Reach reach = Reach.OUTSIDE;
  @Nullable Exclusion reported;

  /** Whether {@link #wanted} changed since the last diff. */
  boolean edited;

  /** Whether it changed in a way that bears on reach: its presence, its parent or its pin. */
  boolean restructured;

  /** The number of the last walk that came here. */
  long visit;

  Vertex(String id) {
    this.id = id;
  }

  void setParent(@Nullable Vertex next) {
    if (previousSibling != null) {
      previousSibling.nextSibling = nextSibling;
    } else if (parent != null) {
      parent.firstChild = nextSibling;
    }
    if (nextSibling != null) {
      nextSibling.previousSibling = previousSibling;
    }
    parent = next;
    previousSibling = null;
    nextSibling = next == null ? null : next.firstChild;
    if (nextSibling != null) {
      nextSibling.previousSibling = this;
    }
    if (next != null) {
      next.firstChild = this;
    }
  }

  List<Vertex> children() {
    if (firstChild == null) {
      return List.of();
    }
    List<Vertex> children = new ArrayList<>();
    for (Vertex child = firstChild; child != null; child = child.nextSibling) {
      children.add(child);
    }
    return children;
  }
}
