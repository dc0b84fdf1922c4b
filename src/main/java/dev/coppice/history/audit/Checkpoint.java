package dev.coppice.history.audit;

import dev.coppice.network.Recommendation;
import dev.coppice.network.model.NetworkHead;

/** A network's hash at one version. Kept outside the cluster, it pins the history up to there. */
public record Checkpoint(String networkId, long version, String historyHash) {
  static Checkpoint of(NetworkHead head) {
    return new Checkpoint(head.networkId(), head.version(), head.historyHash());
  }

  static Checkpoint of(Recommendation r) {
    return new Checkpoint(r.networkId(), r.version(), r.historyHash());
  }
}
