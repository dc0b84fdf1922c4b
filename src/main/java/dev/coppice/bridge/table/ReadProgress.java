package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.AvroInput;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out when no partition can still bring a record from before a given moment. A quiet
 * partition does not say so itself, so this works in rounds: wait for the connector's last batches
 * to land, ask for the end offsets, and wait until those have been read. What happened in an
 * earlier round than one that has ended is then complete. Times are in milliseconds.
 */
final class ReadProgress {
  static final long GRACE_MILLIS = 2_000;

  private static final Logger LOG = LoggerFactory.getLogger(ReadProgress.class);
  private static final String PREFIX = "o";
  private static final long PROBE_MILLIS = 2_000;

  /** The next offset, and the key that the last record deleted, if it did. */
  private record Mark(long next, @Nullable String deleted) {}

  private final TableStore store;
  private final FeedTopics topics;
  private final Map<TopicPartition, Mark> marks = new HashMap<>();
  private long round;
  private boolean isRunning;
  private long askAt;
  private @Nullable Map<TopicPartition, Long> ends;
  private boolean sawTransactions;

  ReadProgress(TableStore store, FeedTopics topics) {
    this.store = store;
    this.topics = topics;
    store.scan(
        PREFIX,
        (key, bytes) -> {
          AvroInput in = StateFormat.open(bytes, StateFormat.PROGRESS);
          marks.put(
              new TopicPartition(in.readString(), in.readInt()),
              new Mark(in.readLong(), in.optionalText()));
        });
  }

  /** Counts the records that 0.2.0 read, as it noted no offsets here. */
  void inherit() {
    topics
        .offsetsAtStart()
        .forEach(
            (partition, next) -> {
              if (!marks.containsKey(partition)) {
                mark(partition, new Mark(next, null));
              }
            });
  }

  /** Notes a record. Returns false for a tombstone that only repeats the delete before it. */
  boolean advance(FeedRecord record) {
    RowChange change = record.change();
    RowChange.Kind kind = change == null ? null : change.kind();
    String key = change == null || change.key() == null ? null : change.key().text();
    Mark last = marks.get(record.partition());
    mark(
        record.partition(),
        new Mark(record.offset() + 1, kind == RowChange.Kind.DELETE ? key : null));
    return kind != RowChange.Kind.TOMBSTONE
        || (key != null && (last == null || !key.equals(last.deleted)));
  }

  long round() {
    return round;
  }

  /** Whether the topic of transactions existed in the last round that ended. */
  boolean sawTransactions() {
    return sawTransactions;
  }

  /** Begins a round unless one is under way, and returns whether it did. */
  boolean begin(long now) {
    if (isRunning) {
      return false;
    }
    isRunning = true;
    round++;
    askAt = now + GRACE_MILLIS;
    ends = null;
    return true;
  }

  /** Gives up a round whose end would prove nothing. */
  void abandon() {
    isRunning = false;
  }

  /** Returns true once for each round, at its end. */
  boolean hasEnded(long now) {
    boolean mayAsk = now >= askAt;
    try {
      if (mayAsk) {
        askAt = now + PROBE_MILLIS;
        ends = ends == null ? topics.ends() : ends;
      }
      if (ends == null
          || !ends.entrySet().stream()
              .allMatch(end -> isRead(end.getKey(), end.getValue(), mayAsk))) {
        return false;
      }
      sawTransactions =
          ends.keySet().stream().anyMatch(each -> each.topic().equals(topics.transactions()));
    } catch (Outage outage) {
      LOG.debug("Cannot tell now how far the feed has been read. {}", outage.getMessage());
      return false;
    }
    isRunning = false;
    return true;
  }

  private boolean isRead(TopicPartition partition, long end, boolean mayAsk) {
    Mark mark = marks.get(partition);
    long next = mark == null ? 0 : mark.next;
    return next >= end || (mayAsk && !topics.hasRecord(partition, next, end));
  }

  private void mark(TopicPartition partition, Mark mark) {
    marks.put(partition, mark);
    store.put(
        PREFIX + partition,
        StateFormat.encode(
            StateFormat.PROGRESS,
            out -> {
              out.text(partition.topic());
              out.number(partition.partition());
              out.number(mark.next);
              out.optionalText(mark.deleted);
            }));
  }
}
