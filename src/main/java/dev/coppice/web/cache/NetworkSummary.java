package dev.coppice.web.cache;

import dev.coppice.network.Objective;
import dev.coppice.network.Recommendation;
import org.jspecify.annotations.Nullable;

/** A recommendation without its lists of ids. */
public record NetworkSummary(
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
  public static NetworkSummary of(Recommendation r) {
    return new NetworkSummary(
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
