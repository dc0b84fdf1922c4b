package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.wire.avro.AvroInput;

/** The newest snapshot of one table, while its rows may still be coming in any order. */
final class OpenSnapshot {
  /** Its first row or, until that has come, the earliest so far. */
  private Origin start;

  private long latest;
  private long end;

  /** The round and the time in which its last record came. They are not stored. */
  long round;

  long seenAt;

  /** Whether the connector has gone on to stream changes. */
  boolean isOvertaken;

  OpenSnapshot(Origin first) {
    start = first;
    add(first);
  }

  void add(Origin row) {
    boolean isSame =
        row.transaction().equals(start.transaction()) && row.position() == start.position();
    if (!isSame && row.captured() <= latest) {
      return;
    }
    if (!isSame
        || (row.snapshot() == Origin.Snapshot.FIRST
            ? !hasFirst() || row.captured() > start.captured()
            : !hasFirst() && row.captured() < start.captured())) {
      start = row;
      isOvertaken = false;
    }
    latest = Math.max(latest, row.captured());
    if (row.snapshot() == Origin.Snapshot.LAST) {
      end = Math.max(end, row.captured());
    }
  }

  /**
   * Takes a first row that has stayed alone for the last one too, if the connector has gone on.
   * Debezium marks the only row of its first table as the first.
   *
   * @param captured of the topic's latest record, where all before that have been read
   */
  void endIfOneRow(long captured) {
    if (hasFirst() && latest == start.captured() && (isOvertaken || captured > latest)) {
      end = latest;
    }
  }

  Origin start() {
    return start;
  }

  long latest() {
    return latest;
  }

  boolean hasFirst() {
    return start.snapshot() == Origin.Snapshot.FIRST;
  }

  boolean hasLast() {
    return end >= start.captured();
  }

  /** Whether the row is of this table, and was last seen before the snapshot. */
  boolean lacks(FeedRow row) {
    // 0.2.0 may have read the snapshot's first rows, so those are compared with its beginning.
    long from =
        row.origin().table().isEmpty() && start.committed() > 0
            ? Math.min(start.committed(), start.captured())
            : start.captured();
    return row.isOf(start.table())
        && row.origin().captured() < from
        && !row.origin().sharesTransactionWith(start);
  }

  byte[] encode() {
    return StateFormat.encode(
        StateFormat.SNAPSHOT,
        out -> {
          StateFormat.write(start, out);
          out.number(latest);
          out.number(end);
          out.flag(isOvertaken);
        });
  }

  static OpenSnapshot decode(byte[] bytes) {
    AvroInput in = StateFormat.open(bytes, StateFormat.SNAPSHOT);
    OpenSnapshot snapshot = new OpenSnapshot(StateFormat.readOrigin(in));
    snapshot.latest = in.readLong();
    snapshot.end = in.readLong();
    snapshot.isOvertaken = in.readBoolean();
    return snapshot;
  }
}
