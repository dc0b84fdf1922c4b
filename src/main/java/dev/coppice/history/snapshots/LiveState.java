package dev.coppice.history.snapshots;

import dev.coppice.network.model.NetworkHead;
import org.jspecify.annotations.Nullable;

/**
 * The service's own copy of a network, for one whose history has been deleted before any snapshot.
 */
public interface LiveState {
  /** For a command, which has no service beside it. */
  LiveState NONE = networkId -> null;

  /** A network as the service holds it now, which may be ahead of what is committed. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
  record Tree(NetworkHead head, byte[] encoded) {}

  /** Null if this instance does not have the network now. */
  @Nullable Tree read(String networkId);
}
