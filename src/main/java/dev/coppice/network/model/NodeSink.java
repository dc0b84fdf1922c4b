package dev.coppice.network.model;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/** Told, once an event is accepted, of each node that it left different from before. */
@Internal
public interface NodeSink {
  NodeSink NONE = (networkId, nodeId, node) -> {};

  /** {@code node} is null if it was removed. */
  void changed(String networkId, String nodeId, @Nullable Node node);

  /** The event had a sequence, which is now its producer's last. */
  default void sequenced(String networkId, String producer, long sequence) {}
}
