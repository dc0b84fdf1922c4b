package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.wire.avro.AvroInput;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The moments before which rows cannot be trusted, as when the table's key changed. A doubt lasts
 * until each row from before it has been written again or removed, or until a snapshot of its
 * table.
 */
final class Doubts {
  private static final String PREFIX = "u";

  private static final class Doubt {
    final Drift drift;
    final Origin since;
    long suspects;

    Doubt(Drift drift, Origin since) {
      this.drift = drift;
      this.since = since;
    }

    int count(@Nullable FeedRow row) {
      return row != null
              && row.isOf(since.table())
              && row.origin().captured() < since.captured()
              && !row.origin().sharesTransactionWith(since)
          ? 1
          : 0;
    }
  }

  private final TableStore store;
  private final Consumer<Consumer<FeedRow>> rows;
  private final Map<String, Doubt> doubts = new TreeMap<>();

  /** {@code rows} visits every row of the table. */
  Doubts(TableStore store, Consumer<Consumer<FeedRow>> rows) {
    this.store = store;
    this.rows = rows;
    store.scan(
        PREFIX,
        (name, bytes) -> {
          AvroInput in = StateFormat.open(bytes, StateFormat.DOUBT);
          Drift drift = new Drift(Drift.Reason.valueOf(in.readString()), in.readString());
          doubts.put(name, new Doubt(drift, StateFormat.readOrigin(in)));
        });
    doubts.values().forEach(this::countSuspects);
  }

  void raise(Drift drift, Origin since) {
    String name = drift.reason() + " " + since.table();
    Doubt earlier = doubts.get(name);
    if (earlier != null && earlier.since.captured() >= since.captured()) {
      return;
    }
    Doubt doubt = new Doubt(drift, since);
    countSuspects(doubt);
    doubts.put(name, doubt);
    store.put(
        PREFIX + name,
        StateFormat.encode(
            StateFormat.DOUBT,
            out -> {
              out.text(drift.reason().name());
              out.text(drift.message());
              StateFormat.write(since, out);
            }));
  }

  void changed(@Nullable FeedRow before, @Nullable FeedRow after) {
    for (Doubt doubt : doubts.values()) {
      doubt.suspects += doubt.count(after) - doubt.count(before);
    }
  }

  /** Ends the doubts up to a time at which a table was read anew or emptied. */
  void settle(String table, long captured) {
    for (Map.Entry<String, Doubt> each : Map.copyOf(doubts).entrySet()) {
      Origin since = each.getValue().since;
      if (since.captured() <= captured
          && (since.table().isEmpty() || since.table().equals(table))) {
        doubts.remove(each.getKey());
        store.put(PREFIX + each.getKey(), null);
      }
    }
  }

  /** A doubt without suspects is kept, as a late record of another partition may bring one. */
  List<Drift> drifts() {
    return doubts.values().stream()
        .filter(doubt -> doubt.suspects > 0)
        .map(doubt -> doubt.drift)
        .toList();
  }

  private void countSuspects(Doubt doubt) {
    if (doubt.drift.reason() == Drift.Reason.NO_KEY) {
      // The record's own row is missing, and no other record can make up for that.
      doubt.suspects = Integer.MAX_VALUE;
    } else {
      rows.accept(row -> doubt.suspects += doubt.count(row));
    }
  }
}
