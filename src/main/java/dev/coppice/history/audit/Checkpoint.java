package dev.coppice.history.audit;

/** A network's hash at one version. Kept outside the cluster, it pins the history up to there. */
public record Checkpoint(String networkId, long version, String historyHash) {}
