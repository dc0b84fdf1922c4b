package dev.coppice.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Outcome;
import dev.coppice.network.Reason;
import dev.coppice.network.Rejection;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import dev.coppice.wire.outcomes.Span;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition of recommendations or of rejections, as a replay meets it.
 *
 * <p>Kafka deletes only the start of a log. So an outcome that is missing may have been deleted
 * until the first one that remains has been reached, and never after that.
 */
final class OutcomeQueue implements AutoCloseable {
  private final OutcomeReader reader;
  private final ReplayScope scope;
  private final Predicate<Outcome> excused;
  private boolean mayHaveLost;

  /**
   * Starts at {@code from}, or where the log does.
   *
   * @param mayBeCut whether to go on if the log starts later
   * @param excused whether an outcome of an earlier record is to be passed over
   */
  OutcomeQueue(
      DeploymentTopics logs,
      TopicPartition log,
      long from,
      boolean mayBeCut,
      ReplayScope scope,
      Predicate<Outcome> excused) {
    this.scope = scope;
    this.excused = excused;
    long start = mayBeCut ? Math.max(from, logs.cluster().start(log)) : from;
    mayHaveLost = start > from;
    boolean keyed = log.topic().equals(logs.topics().recommendations());
    reader =
        new OutcomeReader(
            logs.from(log.topic(), log.partition(), start, scope.only()),
            logs.serdes(),
            logs.topics());
    reader.read(
        List.of(Span.tail(start)),
        id -> true,
        mayHaveLost,
        (record, found) -> {
          if (scope.reportsJunk() && (!keyed || scope.coversKey(record.key()))) {
            throw new Diverged(
                new Divergence(
                    Divergence.Kind.UNREADABLE_OUTCOME,
                    record.key() == null ? null : new String(record.key(), UTF_8),
                    null,
                    record.topic(),
                    record.partition(),
                    record.offset(),
                    null,
                    "an outcome",
                    found));
          }
        });
  }

  /**
   * Such a rejection comes when a later record arrives, under the offset of the event's last part.
   */
  static boolean isAbandonment(@Nullable Outcome outcome) {
    return outcome instanceof Rejection r && r.reason().equals(Reason.ABANDONED_PARTS.name());
  }

  OutcomeReader reader() {
    return reader;
  }

  /**
   * The next outcome, after dropping those before this offset of the events that are out of scope
   * or excused.
   */
  @Nullable Published peekFrom(long offset) {
    Published next = reader.peek();
    while (next != null
        && next.outcome().sourceOffset() < offset
        && (!scope.covers(next.outcome().networkId()) || excused.test(next.outcome()))) {
      // An abandonment's offset does not tell when it was published.
      mayHaveLost &= isAbandonment(next.outcome());
      reader.take();
      next = reader.peek();
    }
    return next;
  }

  /** As {@link #peekFrom}, waiting for open transactions if no outcome is known. */
  @Nullable Published peekSettled(long offset) {
    if (peekFrom(offset) == null) {
      reader.catchUp();
    }
    if (peekFrom(offset) == null) {
      reader.settle();
    }
    return peekFrom(offset);
  }

  void take() {
    mayHaveLost = false;
    reader.take();
  }

  boolean mayHaveLost() {
    return mayHaveLost;
  }

  /** Something else shows that no later outcome has been deleted. */
  void noneLostFromHere() {
    mayHaveLost = false;
  }

  @Override
  public void close() {
    reader.close();
  }
}
