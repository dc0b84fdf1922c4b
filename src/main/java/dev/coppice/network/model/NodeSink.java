package dev.coppice.network.model;

import dev.coppice.network.Internal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Told, once an event is accepted, of each node that it left different from before. */
@Internal
public interface NodeSink {
  NodeSink NONE = (networkId, nodeId, node) -> {};

  /** {@code node} is null if it was removed. */
  void changed(String networkId, String nodeId, @Nullable Node node);

  /**
   * Offers the whole tree, before any change is told. A sink that takes it is told no changes.
   *
   * @param removed how many of the {@code changed} nodes are gone
   */
  default boolean takesWhole(
      String networkId, int changed, int removed, Collection<NumberedNode> tree) {
    return false;
  }

  /** The event had a sequence, which is now its producer's last. */
  default void sequenced(String networkId, String producer, long sequence) {}
}
