package dev.coppice.network;

/** All of a network's state other than its nodes. */
@Internal
public record Head(String networkId, long version, Objective objective, String historyHash) {
  /** A network before its first event. */
  public static Head start(String networkId) {
    return new Head(networkId, 0, Objective.MAX_RATIO, "0".repeat(64));
  }
}
