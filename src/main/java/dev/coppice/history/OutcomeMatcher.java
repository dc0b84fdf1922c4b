package dev.coppice.history;

import dev.coppice.history.Divergence.Kind;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.network.model.Text;
import dev.coppice.wire.kafka.PartPlace;
import java.util.HashMap;
import java.util.List;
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
  private final Receipts receipts;

  private final Map<String, Long> versions = new HashMap<>();
  private final Map<String, Long> latest = new HashMap<>();
  private long lastOffset = -1;

  /** All that was published for the events before this offset lies within the known ends. */
  private long settledBefore;

  OutcomeMatcher(DeploymentTopics logs, int partition, ReplayStart start, ReplayScope scope) {
    this.logs = logs;
    this.partition = partition;

    receipts = new Receipts(logs.cluster(), partition, start.offsets().receipts());
    recommendations =
        new PublishedOutcomes(logs, logs.topics().recommendations(), partition, start, scope);
    try {
      rejections = new PublishedOutcomes(logs, logs.topics().rejections(), partition, start, scope);
    } catch (RuntimeException e) {
      recommendations.close();
      throw e;
    }
  }

  /**
   * Whether any published outcome is still unmatched, which means that the event at this offset is
   * due.
   */
  boolean hasMore(long offset) {
    if (recommendations.peekFrom(offset) != null || rejections.peekFrom(offset) != null) {
      return true;
    }
    recommendations.catchUp();
    rejections.catchUp();
    return recommendations.peekFrom(offset) != null || rejections.peekFrom(offset) != null;
  }

  /** Whether the service found no schema for this record. One may have been registered since. */
  boolean lackedSchema(long offset) {
    return publishedAt(offset) instanceof Rejection r
        && r.reason().equals(Reason.UNKNOWN_SCHEMA.name());
  }

  /**
   * The rules and settings that the service judged a record by, read from its outcome or receipt.
   */
  Rules rulesAt(long offset) {
    Outcome outcome = publishedAt(offset);
    RulesVersion version =
        DeploymentTopics.rules(outcome != null ? outcome.rulesVersion() : receipts.rulesAt(offset));
    Long limit = outcome instanceof Rejection r ? r.limit() : null;
    return new Rules(
        version,
        (int) Math.min(Limits.MOST_NODES, Objects.requireNonNullElse(limit, Long.MAX_VALUE)),
        outcome instanceof Recommendation r && r.nodes() != null ? Integer.MAX_VALUE : -1);
  }

  /** Where the parts of the next recommendation's event lie, if it says. */
  List<PartPlace> places() {
    return recommendations.places();
  }

  /** Where each topic stands once the events before this offset are matched. */
  PartitionOffsets offsets(long events) {
    recommendations.peekFrom(events);
    rejections.peekFrom(events);
    receipts.settle();
    return new PartitionOffsets(
        events, recommendations.offset(), rejections.offset(), receipts.offsetOf(events));
  }

  /** The outcome of a record that is due, or null if it has none of its own. */
  @Nullable Outcome publishedAt(long offset) {
    if (knownAt(offset) == null && offset >= settledBefore) {
      // A commit reaches its partitions one by one. Whatever shows of it now, the rest is in
      // flight.
      Outcome later = recommendations.peekAny();
      settledBefore =
          Math.max(
              logs.committed(partition),
              1 + Math.max(offset, later == null ? 0 : later.sourceOffset()));
      recommendations.settle();
      rejections.settle();
      receipts.settle();
    }
    return knownAt(offset);
  }

  private @Nullable Outcome knownAt(long offset) {
    Outcome accepted = recommendations.peekFrom(offset);
    if (isAt(accepted, offset)) {
      return accepted;
    }
    Outcome rejected = rejections.peekFrom(offset);
    return isAt(rejected, offset) && !isAbandonment(rejected) ? rejected : null;
  }

  /**
   * Such a rejection comes when a later record arrives, under the offset of the event's last part.
   */
  private static boolean isAbandonment(@Nullable Outcome outcome) {
    return outcome instanceof Rejection r && r.reason().equals(Reason.ABANDONED_PARTS.name());
  }

  /**
   * Takes the published twin of a recomputed outcome.
   *
   * @param reading the offset of the record that is being settled
   * @param nextEventId the id of the following event, to tell swapped events from dropped ones
   */
  void match(Outcome expected, long reading, Supplier<@Nullable String> nextEventId) {
    PublishedOutcomes own = expected instanceof Recommendation ? recommendations : rejections;
    long offset = expected.sourceOffset();
    // Other networks' abandoned events may stand in front, under any offset before the present
    // record.
    Outcome found = own.peekSettled(reading);
    if (found != null && found.sourceOffset() < offset) {
      throw stray(found);
    }
    if (found == null || found.sourceOffset() > offset) {
      Outcome other = (own == rejections ? recommendations : rejections).peekSettled(reading);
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
      for (Outcome outcome = rest.peekFrom(Long.MAX_VALUE);
          outcome != null;
          outcome = rest.peekFrom(Long.MAX_VALUE)) {
        boolean late = end > from && isAbandonment(outcome);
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
    receipts.close();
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
    Outcome following = own.peekFrom(Long.MAX_VALUE);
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
