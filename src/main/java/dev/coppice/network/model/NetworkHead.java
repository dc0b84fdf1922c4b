package dev.coppice.network.model;

import dev.coppice.network.Internal;
import dev.coppice.network.Objective;

/** All of a network's state other than its nodes. */
@Internal
public record NetworkHead(String networkId, long version, Objective objective, String historyHash) {
  /** A network before its first event. */
  public static NetworkHead start(String networkId) {
    return new NetworkHead(networkId, 0, Objective.MAX_RATIO, "0".repeat(64));
  }
}
