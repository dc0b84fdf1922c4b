package dev.coppice.history;

import dev.coppice.history.Divergence.Kind;
import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.Text;
import dev.coppice.wire.outcomes.Published;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Holds one partition's recomputed outcomes against the published ones, and names what went wrong.
 */
final class OutcomeMatcher implements AutoCloseable {
  private final DeploymentTopics logs;
  private final int partition;
  private final ReplayStart start;
  private final PartitionReplay.Listener listener;
  private final OutcomeQueue recommendations;
  private final OutcomeQueue rejections;
  private final Receipts receipts;
  private final Map<String, Long> versions = new HashMap<>();
  private final Map<String, Long> latest = new HashMap<>();
  private long lastOffset = -1;
  private boolean hasMatchedRejection;

  /**
   * The parts that waited before this offset are not known, and so neither is what became of them.
   */
  private long partsKnownFrom;

  /** All that was published for the events before this offset lies within the known ends. */
  private long settledBefore;

  OutcomeMatcher(
      DeploymentTopics logs,
      int partition,
      ReplayStart start,
      ReplayScope scope,
      PartitionReplay.Listener listener) {
    this.logs = logs;
    this.partition = partition;
    this.start = start;
    this.listener = listener;
    receipts = new Receipts(logs.cluster(), partition, start.offsets().receipts());
    recommendations =
        new OutcomeQueue(
            logs,
            new TopicPartition(logs.topics().recommendations(), partition),
            start.offsets().recommendations(),
            start.isCut(),
            scope,
            outcome -> false);
    try {
      rejections =
          new OutcomeQueue(
              logs,
              new TopicPartition(logs.topics().rejections(), partition),
              start.offsets().rejections(),
              true,
              scope,
              this::excuses);
    } catch (RuntimeException e) {
      recommendations.close();
      throw e;
    }
  }

  OutcomeQueue recommendations() {
    return recommendations;
  }

  boolean knowsParts() {
    return partsKnownFrom != Long.MAX_VALUE;
  }

  /** {@link Long#MAX_VALUE} says that they are not known at present. */
  void knowPartsFrom(long offset) {
    partsKnownFrom = offset;
  }

  /**
   * Whether any published outcome is still unmatched, which means that the event at this offset is
   * due.
   */
  boolean hasMore(long offset) {
    if (recommendations.peekFrom(offset) != null || rejections.peekFrom(offset) != null) {
      return true;
    }
    recommendations.reader().catchUp();
    rejections.reader().catchUp();
    return recommendations.peekFrom(offset) != null || rejections.peekFrom(offset) != null;
  }

  /** Whether this record has no outcome, and one may have been deleted. */
  boolean mayHaveLost(long offset) {
    return publishedAt(offset) == null
        && (recommendations.mayHaveLost() || rejections.mayHaveLost());
  }

  /** Whether the service found no schema for this record. One may have been registered since. */
  boolean lackedSchema(long offset) {
    return outcomeAt(offset) instanceof Rejection r
        && r.reason().equals(Reason.UNKNOWN_SCHEMA.name());
  }

  /**
   * The rules and settings that the service judged a record by. Null if what told them may have
   * been deleted.
   */
  @Nullable Rules rulesAt(long offset) {
    Outcome outcome = outcomeAt(offset);
    OptionalInt number =
        outcome != null ? OptionalInt.of(outcome.rulesVersion()) : receipts.rulesAt(offset);
    if (number.isEmpty() && (receipts.mayBeLost() || mayHaveLost(offset))) {
      return null;
    }
    Long limit = outcome instanceof Rejection r ? r.limit() : null;
    return new Rules(
        DeploymentTopics.rules(number.orElse(1)),
        (int) Math.min(Limits.MOST_NODES, Objects.requireNonNullElse(limit, Long.MAX_VALUE)),
        outcome instanceof Recommendation r && r.nodes() != null ? Integer.MAX_VALUE : -1);
  }

  /** Where each topic stands once the events before this offset are matched. */
  PartitionOffsets offsets(long events) {
    recommendations.peekFrom(events);
    rejections.peekFrom(events);
    receipts.settle();
    return new PartitionOffsets(
        events,
        recommendations.reader().nextOffset(),
        rejections.reader().nextOffset(),
        receipts.offsetOf(events));
  }

  /** The outcome of a record that is due, or null if it has none of its own. */
  @Nullable Published publishedAt(long offset) {
    if (knownAt(offset) == null && offset >= settledBefore) {
      // A commit reaches its partitions one by one. Whatever shows of it now, the rest is in
      // flight.
      Published later = recommendations.reader().peek();
      settledBefore =
          Math.max(
              logs.committed(partition),
              1 + Math.max(offset, later == null ? 0 : later.outcome().sourceOffset()));
      recommendations.reader().settle();
      rejections.reader().settle();
      receipts.settle();
    }
    return knownAt(offset);
  }

  /**
   * Takes the published twin of a recomputed outcome. Returns null if there is none, and it may
   * have been deleted or passed over.
   *
   * @param reading the offset of the record that is being settled
   * @param nextEventId the id of the following event, to tell swapped events from dropped ones
   */
  @Nullable Published match(
      Outcome expected, long reading, Supplier<@Nullable String> nextEventId) {
    OutcomeQueue own = expected instanceof Recommendation ? recommendations : rejections;
    long offset = expected.sourceOffset();
    boolean abandoned = OutcomeQueue.isAbandonment(expected);
    if (abandoned ? offset < partsKnownFrom : mayHaveLost(offset)) {
      return null;
    }
    // Other networks' abandoned events may stand in front, under any offset before the present
    // record.
    Published published = own.peekSettled(reading);
    Outcome found = published == null ? null : published.outcome();
    if (abandoned && own.mayHaveLost() && !isAt(found, offset)) {
      return null;
    }
    if (found == null || found.sourceOffset() != offset) {
      throw unmatched(expected, reading);
    }
    own.take();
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
    } else {
      hasMatchedRejection = true;
    }
    return published;
  }

  /** Names what stands in the way of an outcome that is not next in its topic. */
  Diverged unmatched(Outcome expected, long reading) {
    long offset = expected.sourceOffset();
    List<Outcome> heads =
        (expected instanceof Recommendation
                ? Stream.of(recommendations, rejections)
                : Stream.of(rejections, recommendations))
            .map(queue -> queue.peekSettled(reading))
            .filter(Objects::nonNull)
            .map(Published::outcome)
            .toList();
    for (Outcome head : heads) {
      if (head.sourceOffset() < offset) {
        return stray(head);
      }
    }
    Outcome other = heads.stream().filter(head -> isAt(head, offset)).findFirst().orElse(null);
    return diverged(
        other == null ? Kind.MISSING_OUTCOME : Kind.WRONG_OUTCOME,
        expected,
        null,
        describe(expected),
        describe(other));
  }

  /**
   * Checks that whatever is still unmatched belongs to events from {@code from} on, which a running
   * service settled meanwhile. Returns the last version of each network that has moved on.
   *
   * @param firstEventFrom the offset of the first event record from an offset on, or -1 if there is
   *     none
   */
  Map<String, Long> drain(long from, LongUnaryOperator firstEventFrom) {
    // What shows of a commit in the plans or the index may still be in flight here.
    recommendations.reader().settle();
    rejections.reader().catchUp();
    for (OutcomeQueue rest : List.of(recommendations, rejections)) {
      for (Published next; (next = rest.peekFrom(Long.MAX_VALUE)) != null; rest.take()) {
        Outcome outcome = next.outcome();
        long offset = outcome.sourceOffset();
        boolean hasEvent =
            OutcomeQueue.isAbandonment(outcome)
                ? firstEventFrom.applyAsLong(from) >= 0
                : offset >= from && firstEventFrom.applyAsLong(offset) == offset;
        if (!hasEvent) {
          throw stray(outcome);
        }
        if (outcome instanceof Recommendation r) {
          latest.put(r.networkId(), r.version());
        }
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

  /** Whether a rejection is of an event that is deleted, or of parts that are not known. */
  private boolean excuses(Outcome rejection) {
    if (OutcomeQueue.isAbandonment(rejection) && rejection.sourceOffset() < partsKnownFrom) {
      listener.trustedPart();
      return true;
    }
    if (start.isCut()
        && !hasMatchedRejection
        && rejection.sourceOffset() < start.offsets().events()) {
      listener.trustedRejection();
      return true;
    }
    return false;
  }

  private @Nullable Outcome outcomeAt(long offset) {
    Published published = publishedAt(offset);
    return published == null ? null : published.outcome();
  }

  private @Nullable Published knownAt(long offset) {
    Published accepted = recommendations.peekFrom(offset);
    if (accepted != null && isAt(accepted.outcome(), offset)) {
      return accepted;
    }
    Published rejected = rejections.peekFrom(offset);
    return rejected != null
            && isAt(rejected.outcome(), offset)
            && !OutcomeQueue.isAbandonment(rejected.outcome())
        ? rejected
        : null;
  }

  private static Kind diagnose(
      FieldMismatch mismatch,
      Outcome expected,
      Outcome found,
      OutcomeQueue own,
      Supplier<@Nullable String> nextEventId) {
    if (!mismatch.identifiesEvent()) {
      return mismatch.field().equals("historyHash") || mismatch.field().equals("original")
          ? Kind.EDITED_EVENT
          : Kind.WRONG_OUTCOME;
    }
    Published following = own.peekFrom(Long.MAX_VALUE);
    if (expected.eventId() == null
        || following == null
        || !expected.eventId().equals(following.outcome().eventId())) {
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
    if (outcome instanceof Rejection r) {
      return (r.reason().isEmpty() ? "an outcome" : "a rejection (" + r.reason() + ")") + event;
    }
    return "no outcome";
  }
}
