package dev.coppice.wire.outcomes;

import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.wire.kafka.PartPlace;
import java.util.List;

/**
 * One whole outcome, and where its records lie.
 *
 * @param to the offset after its last record
 * @param parts those of its event, if that came in parts and the service said where they lie
 */
public record Published(Outcome outcome, long from, long to, long bytes, List<PartPlace> parts) {
  /** For one that was read from the recommendations topic. */
  public Recommendation recommendation() {
    return (Recommendation) outcome;
  }
}
