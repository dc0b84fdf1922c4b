package dev.coppice.web;

import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import org.jspecify.annotations.Nullable;

/** A recommendation without its lists of ids. */
record Summary(
    String networkId,
    long version,
    @Nullable String eventId,
    long timestamp,
    Objective objective,
    String profit,
    String cost,
    @Nullable Double ratio,
    int planSize,
    int networkSize) {
  static Summary of(Recommendation r) {
    return new Summary(
        r.networkId(),
        r.version(),
        r.eventId(),
        r.timestamp(),
        r.objective(),
        r.profit(),
        r.cost(),
        r.ratio(),
        r.planSize(),
        r.networkSize());
  }
}
