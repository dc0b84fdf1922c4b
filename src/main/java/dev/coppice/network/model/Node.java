package dev.coppice.network.model;

import dev.coppice.network.Change;
import dev.coppice.network.Internal;
import dev.coppice.network.Pin;
import java.util.AbstractList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node as it stands, with profit and cost in millionths. Only the root has no parent. */
@Internal
public record Node(
    String id,
    @Nullable String parentId,
    long profit,
    long cost,
    Pin pin,
    @Nullable String label,
    @Nullable Double x,
    @Nullable Double y) {

  /** The change that creates this node. */
  public Change toChange() {
    return new Change(
        Change.Op.UPSERT,
        id,
        parentId,
        Amounts.format(profit),
        Amounts.format(cost),
        pin == Pin.NONE ? null : pin,
        label,
        x,
        y);
  }

  /**
   * The changes that create these nodes, each made as it is read, so that a large tree is in memory
   * only once.
   */
  public static List<Change> toChanges(List<Node> nodes) {
    return new AbstractList<>() {
      @Override
      public Change get(int index) {
        return nodes.get(index).toChange();
      }

      @Override
      public int size() {
        return nodes.size();
      }
    };
  }
}
