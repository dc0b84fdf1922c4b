package dev.coppice.history;

import dev.coppice.history.Divergence.Kind;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds one partition's recomputed outcomes against the published ones, and names what went wrong.
 */
final class OutcomeMatcher implements AutoCloseable {
  private final DeploymentTopics logs;
  private final int partition;
  private final PublishedOutcomes recommendations;
  private final PublishedOutcomes rejections;
  private final Map<String, Long> versions = new HashMap<>();
  private final Map<String, Long> latest = new HashMap<>();
  private long lastOffset = -1;

  OutcomeMatcher(DeploymentTopics logs, int partition, @Nullable String only) {
    this.logs = logs;
    this.partition = partition;
    recommendations = new PublishedOutcomes(logs, logs.topics().recommendations(), partition, only);
    try {
      rejections = new PublishedOutcomes(logs, logs.topics().rejections(), partition, only);
    } catch (RuntimeException e) {
      recommendations.close();
      throw e;
    }
  }

  /** Whether any published outcome is still unmatched, which means that the next event is due. */
  boolean hasMore() {
    return recommendations.peek() != null
        || rejections.peek() != null
        || recommendations.peekFresh() != null
        || rejections.peekFresh() != null;
  }

  /** Whether the service found no schema for this record. One may have been registered since. */
  boolean lackedSchema(long offset) {
    return !isAt(recommendations.peek(), offset)
        && rejections.peekFresh() instanceof Rejection r
        && r.sourceOffset() == offset
        && r.reason().equals(Reason.UNKNOWN_SCHEMA.name());
  }

  /** The service's settings as far as they shaped this event's outcome, read from that outcome. */
  Rules rulesAt(long offset) {
    Outcome rejected = isAt(recommendations.peek(), offset) ? null : rejections.peekFresh();
    if (!isAt(rejected, offset)) {
      if (recommendations.peekSettled() instanceof Recommendation r && r.sourceOffset() == offset) {
        return new Rules(Limits.MOST_NODES, r.nodes() == null ? -1 : Integer.MAX_VALUE);
      }
      rejected = rejections.peekSettled();
    }
    Long limit = rejected instanceof Rejection r && r.sourceOffset() == offset ? r.limit() : null;
    return new Rules(
        (int) Math.min(Limits.MOST_NODES, Objects.requireNonNullElse(limit, Long.MAX_VALUE)), -1);
  }

  /**
   * Takes the published twin of a recomputed outcome.
   *
   * @param nextEventId the id of the following event, to tell swapped events from dropped ones
   */
  void match(Outcome expected, Supplier<@Nullable String> nextEventId) {
    PublishedOutcomes own = expected instanceof Recommendation ? recommendations : rejections;
    Outcome found = own.peekSettled();
    long offset = expected.sourceOffset();
    if (found != null && found.sourceOffset() < offset) {
      throw stray(found);
    }
    if (found == null || found.sourceOffset() > offset) {
      Outcome other = (own == rejections ? recommendations : rejections).peekSettled();
      if (other != null && other.sourceOffset() < offset) {
        throw stray(other);
      }
      throw isAt(other, offset)
          ? diverged(Kind.WRONG_OUTCOME, expected, null, describe(expected), describe(other))
          : diverged(Kind.MISSING_OUTCOME, expected, null, describe(expected), "no outcome");
    }
    own.skip();
    FieldMismatch mismatch = FieldMismatch.between(expected, found);
    if (mismatch != null) {
      throw diverged(
          diagnose(mismatch, expected, found, own, nextEventId),
          expected,
          mismatch.field(),
          mismatch.expected(),
          mismatch.found());
    }
    lastOffset = Math.max(lastOffset, offset);
    if (found instanceof Recommendation r) {
      versions.put(r.networkId(), r.version());
    }
  }

  /**
   * Checks that whatever is still unmatched belongs to events from {@code from} on, which a running
   * service settled meanwhile. Returns the last version of each network that has moved on.
   */
  Map<String, Long> drain(long from, Supplier<Long> eventsEnd) {
    recommendations.catchUp();
    rejections.catchUp();
    long end = eventsEnd.get();
    for (PublishedOutcomes rest : new PublishedOutcomes[] {recommendations, rejections}) {
      for (Outcome outcome = rest.peek(); outcome != null; outcome = rest.peek()) {
        // An abandoned event is rejected when a later record arrives, under its own old offset.
        boolean late =
            end > from
                && outcome instanceof Rejection r
                && r.reason().equals(Reason.ABANDONED_PARTS.name());
        if (!late && (outcome.sourceOffset() < from || outcome.sourceOffset() >= end)) {
          throw stray(outcome);
        }
        if (outcome instanceof Recommendation r) {
          latest.put(r.networkId(), r.version());
        }
        rest.skip();
      }
    }
    return latest;
  }

  @Override
  public void close() {
    recommendations.close();
    rejections.close();
  }

  private static Kind diagnose(
      FieldMismatch mismatch,
      Outcome expected,
      Outcome found,
      PublishedOutcomes own,
      Supplier<@Nullable String> nextEventId) {
    if (!mismatch.identifiesEvent()) {
      return mismatch.field().equals("historyHash") || mismatch.field().equals("original")
          ? Kind.EDITED_EVENT
          : Kind.WRONG_OUTCOME;
    }
    Outcome following = own.peek();
    if (expected.eventId() == null
        || following == null
        || !expected.eventId().equals(following.eventId())) {
      return Kind.WRONG_EVENT;
    }
    return Objects.equals(found.eventId(), nextEventId.get())
        ? Kind.SWAPPED_EVENTS
        : Kind.DROPPED_EVENT;
  }

  private Diverged stray(Outcome found) {
    boolean seen =
        found instanceof Recommendation r
            ? r.version() <= versions.getOrDefault(r.networkId(), 0L)
            : found.sourceOffset() <= lastOffset;
    return diverged(
        seen ? Kind.DOUBLED_OUTCOME : Kind.DROPPED_EVENT,
        found,
        null,
        seen ? "one outcome" : "an event at this offset",
        (seen ? "another: " : "only ") + describe(found));
  }

  private Diverged diverged(
      Kind kind, Outcome at, @Nullable String field, String expected, String found) {
    String networkId = at.networkId();
    Long version =
        at instanceof Recommendation r
            ? Long.valueOf(r.version())
            : networkId == null ? null : versions.get(networkId);
    return new Diverged(
        new Divergence(
            kind,
            networkId,
            version,
            logs.topics().events(),
            partition,
            at.sourceOffset(),
            field,
            expected,
            found));
  }

  private static boolean isAt(@Nullable Outcome outcome, long offset) {
    return outcome != null && outcome.sourceOffset() == offset;
  }

  private static String describe(@Nullable Outcome outcome) {
    String event =
        outcome == null || outcome.eventId() == null
            ? ""
            : " for event " + Text.quote(outcome.eventId());
    if (outcome instanceof Recommendation r) {
      return "version " + r.version() + " of " + Text.quote(r.networkId()) + event;
    }
    return outcome instanceof Rejection r
        ? "a rejection (" + r.reason() + ")" + event
        : "no outcome";
  }
}
