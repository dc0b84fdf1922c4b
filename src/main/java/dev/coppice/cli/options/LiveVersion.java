package dev.coppice.cli.options;

import dev.coppice.cli.terminal.CommandFailure;
import dev.coppice.history.NetworkReplay;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Text;
import dev.coppice.snapshot.VersionLimit;

/**
 * Finds the version that {@link VersionOptions} name. It stands apart because picocli loads every
 * class that a method of the flags mentions, and those of Kafka would slow a question on files.
 */
public final class LiveVersion {
  private LiveVersion() {}

  /** Advances a replay to the limit, and refuses a network that has no such version. */
  public static Recommendation reach(NetworkReplay replay, VersionLimit limit) {
    NetworkReplay.Version found = replay.advance(limit.version(), limit.time());
    String networkId = replay.network().head().networkId();
    if (found == null) {
      throw limit.time() == Long.MAX_VALUE
          ? CommandFailure.noNetwork(networkId)
          : CommandFailure.refused(
              "The network "
                  + Text.quote(networkId)
                  + " had no recommendation by then. Check the id, or give a later time.");
    }
    if (limit.version() != Long.MAX_VALUE && found.recommendation().version() < limit.version()) {
      throw CommandFailure.refused(
          "The network "
              + Text.quote(networkId)
              + " reaches only version "
              + found.recommendation().version()
              + ", not "
              + limit.version()
              + ". Ask for that one or an earlier one.");
    }
    return found.recommendation();
  }
}
