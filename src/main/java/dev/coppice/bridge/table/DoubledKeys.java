package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The rows whose keys were inserted a second time. With a deferred primary key that is in order,
 * and the same transaction deletes the first row. Otherwise the table has been made anew.
 */
final class DoubledKeys {
  private static final String PREFIX = "d";

  /** A row, and the insert that took its key. */
  private record Displaced(FeedRow row, Origin by) {}

  private final TableStore store;

  /** By key, the round in which it was last doubled. */
  private final Map<String, Long> rounds = new HashMap<>();

  DoubledKeys(TableStore store) {
    this.store = store;
    store.scan(PREFIX, (key, bytes) -> rounds.put(key, 0L));
  }

  boolean isEmpty() {
    return rounds.isEmpty();
  }

  /** Notes an insert over a stored row, unless the connector only repeats what the row shows. */
  void inserted(FeedRow stored, Origin insert, long round) {
    Origin old = stored.origin();
    boolean isNew =
        (insert.position() > 0 && old.position() > 0)
            ? insert.position() > old.position()
            : old.captured() > 0
                && insert.committed() > (old.committed() > 0 ? old.committed() : old.captured());
    if (isNew && stored.fault() == null) {
      List<Displaced> all = read(stored.key());
      all.add(new Displaced(stored, insert));
      rounds.put(stored.key(), round);
      write(stored.key(), all);
    }
  }

  /** Whether a delete or an update is of a displaced row, and not of the one that has the key. */
  boolean absorbs(RowChange change, FeedRow holder) {
    RowImage before = change.before();
    if (before == null || !rounds.containsKey(holder.key())) {
      return false;
    }
    List<Displaced> all = read(holder.key());
    for (int i = 0; i < all.size(); i++) {
      Displaced each = all.get(i);
      RowImage image = each.row.image();
      if (each.by.sharesTransactionWith(change.origin())
          && (image != null
              ? before.agreesWith(image)
              : holder.image() != null && !before.agreesWith(holder.image()))) {
        all.remove(i);
        if (change.after() != null) {
          all.add(new Displaced(each.row.with(change.after(), each.row.origin()), each.by));
        }
        write(holder.key(), all);
        return true;
      }
    }
    return false;
  }

  /** Forgets the rows that a truncation or a snapshot accounts for. */
  void removeIf(Predicate<FeedRow> isGone) {
    for (String key : List.copyOf(rounds.keySet())) {
      List<Displaced> all = read(key);
      if (all.removeIf(each -> isGone.test(each.row))) {
        write(key, all);
      }
    }
  }

  /**
   * Takes the keys that stayed doubled, and returns for each table the insert that began it anew.
   */
  Collection<Origin> takeRemakes(long round) {
    Map<String, Long> lastOldRow = new HashMap<>();
    List<Origin> inserts = new ArrayList<>();
    for (String key : List.copyOf(rounds.keySet())) {
      if (rounds.getOrDefault(key, round) < round) {
        for (Displaced each : read(key)) {
          lastOldRow.merge(each.by.table(), each.row.origin().captured(), Math::max);
          inserts.add(each.by);
        }
        write(key, List.of());
      }
    }
    Map<String, Origin> first = new HashMap<>();
    inserts.stream()
        .filter(insert -> insert.captured() >= lastOldRow.getOrDefault(insert.table(), 0L))
        .sorted(Comparator.comparingLong(Origin::captured))
        .forEach(insert -> first.putIfAbsent(insert.table(), insert));
    return first.values();
  }

  private List<Displaced> read(String key) {
    byte[] bytes = store.get(PREFIX + key);
    return new ArrayList<>(
        bytes == null
            ? List.of()
            : StateFormat.open(bytes, StateFormat.DISPLACED)
                .longList(
                    in -> new Displaced(StateFormat.readRow(in), StateFormat.readOrigin(in))));
  }

  private void write(String key, List<Displaced> all) {
    if (all.isEmpty()) {
      rounds.remove(key);
      store.put(PREFIX + key, null);
      return;
    }
    store.put(
        PREFIX + key,
        StateFormat.encode(
            StateFormat.DISPLACED,
            out ->
                out.list(
                    all,
                    each -> {
                      StateFormat.write(each.row, out);
                      StateFormat.write(each.by, out);
                    })));
  }
}
