package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.feed.RowKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows themselves, and what one change does to them. A change that the connector repeats after
 * a restart is left out, as is one from before a truncation that overtook it.
 */
final class StoredRows {
  private static final String ROW_PREFIX = "r";
  private static final String TRUNCATION_PREFIX = "t";
  private static final String DELETE_PREFIX = "g";
  private static final int MOVES_REMEMBERED = 10_000;

  private final TableStore store;
  private final FeedTable.Reader reader;
  private final Map<String, Origin> truncations = new HashMap<>();

  /** Without these, repeated changes end in the same rows, but bring some back on the way. */
  private final RecentOrigins deletes;

  /**
   * A change of key is a delete and an insert at one position of the log, often in two partitions.
   * These hold whichever half came first, so that the insert gets the values that it leaves out.
   */
  private final Map<Long, RowImage> deletedAt = new RecentMap<>(MOVES_REMEMBERED);

  private final Map<Long, String> partialAt = new RecentMap<>(MOVES_REMEMBERED);

  final Doubts doubts;
  final DoubledKeys doubled;

  @SuppressWarnings(
      "ConstructorLeaksThis") // Visiting the rows needs only the store and the reader.
  StoredRows(TableStore store, FeedTable.Reader reader) {
    this.store = store;
    this.reader = reader;
    store.scan(
        TRUNCATION_PREFIX,
        (table, bytes) ->
            truncations.put(
                table,
                StateFormat.tag(bytes) == StateFormat.OLD_TRUNCATION
                    ? Origin.capturedAt(
                        StateFormat.open(bytes, StateFormat.OLD_TRUNCATION).readLong())
                    : StateFormat.readOrigin(StateFormat.open(bytes, StateFormat.ORIGIN))));
    deletes = new RecentOrigins(store, DELETE_PREFIX);
    doubled = new DoubledKeys(store);
    doubts = new Doubts(store, this::forEach);
  }

  void forEach(Consumer<FeedRow> visitor) {
    store.scan(ROW_PREFIX, (key, bytes) -> visitor.accept(decode(bytes)));
  }

  void apply(RowKey key, RowChange change, long number, long round) {
    Origin origin = change.origin();
    FeedRow stored = find(key);
    Origin last = stored != null ? stored.origin() : deletes.get(key.text());
    if (last != null
        && origin.isLoggedBy(last)
        && !(stored == null && mayHaveWaited(change, last))) {
      return;
    }
    RowImage after = change.after();
    if (stored != null && doubled.absorbs(change, stored)) {
      replace(stored, stored.with(stored.image(), origin));
    } else if (change.kind() == RowChange.Kind.UNREADABLE) {
      replace(
          stored,
          stored == null
              ? new FeedRow(key.text(), null, change.fault(), null, origin, number)
              : new FeedRow(
                  key.text(),
                  stored.image(),
                  change.fault(),
                  stored.inherited(),
                  origin,
                  stored.arrival()));
    } else if (after == null || isTruncated(origin)) {
      delete(key.text(), stored, origin);
    } else {
      if (stored != null && change.kind() == RowChange.Kind.CREATE) {
        doubled.inserted(stored, origin, round);
      }
      replace(stored, next(key.text(), stored, change, after, number));
    }
  }

  /** Whether a change deletes a row that is not here, nor was deleted or truncated lately. */
  boolean deletesUnknown(RowKey key, RowChange change) {
    return change.kind() == RowChange.Kind.DELETE
        && change.origin().position() > 0
        && deletes.get(key.text()) == null
        && get(key.text()) == null
        && !isTruncated(change.origin());
  }

  /**
   * An insert that waited for its key is logged before the delete that freed it. Only the commits'
   * times show their order, and older connectors give those in milliseconds.
   */
  private static boolean mayHaveWaited(RowChange change, Origin delete) {
    Origin origin = change.origin();
    return change.kind() == RowChange.Kind.CREATE
        && origin.committed() == delete.committed()
        && !origin.transaction().equals(delete.transaction());
  }

  /** Takes a row that 0.2.0 had read, but not yet stored. */
  void inherit(FeedRow row) {
    FeedRow stored = get(row.key());
    replace(stored, row.origin().captured() > 0 && isTruncated(row.origin()) ? null : row);
  }

  void truncate(Origin origin) {
    Origin last = truncations.get(origin.table());
    if (last != null && origin.isLoggedBy(last)) {
      return;
    }
    if (last == null || !origin.isBefore(last)) {
      truncations.put(origin.table(), origin);
      store.put(
          TRUNCATION_PREFIX + origin.table(),
          StateFormat.encode(StateFormat.ORIGIN, out -> StateFormat.write(origin, out)));
    }
    removeIf(
        row ->
            row.isOf(origin.table()) && (origin.captured() == 0 || !origin.isBefore(row.origin())));
    doubts.settle(origin.table(), origin.captured());
  }

  /** Returns how many rows went. */
  int removeIf(Predicate<FeedRow> isGone) {
    List<String> keys = new ArrayList<>();
    forEach(
        row -> {
          if (isGone.test(row)) {
            keys.add(row.key());
          }
        });
    keys.forEach(key -> replace(get(key), null));
    doubled.removeIf(isGone);
    return keys.size();
  }

  private boolean isTruncated(Origin origin) {
    return !truncations.isEmpty()
        && Stream.of(origin.table(), "")
            .map(truncations::get)
            .anyMatch(each -> each != null && origin.isBefore(each));
  }

  private FeedRow next(
      String key, @Nullable FeedRow stored, RowChange change, RowImage after, long number) {
    long position = change.origin().position();
    boolean isInsert = change.kind() == RowChange.Kind.CREATE;
    RowImage earlier = stored == null ? null : stored.image();
    // An unreadable record in between may have changed the value that this one leaves out.
    boolean continues = stored != null && stored.fault() == null && !isInsert;
    RowImage image =
        after
            .completedFrom(change.before())
            .completedFrom(continues ? earlier : deletedAt.get(position));
    boolean isPartial = image.isPartial();
    if (isPartial && isInsert && position > 0) {
      partialAt.put(position, key);
    }
    return new FeedRow(
        key,
        image,
        null,
        stored != null && continues && isPartial ? stored.inherited() : null,
        change.origin(),
        stored != null
                && (earlier == null
                    || Objects.equals(reader.identity(earlier), reader.identity(image)))
            ? stored.arrival()
            : number);
  }

  private void delete(String key, @Nullable FeedRow stored, Origin origin) {
    replace(stored, null);
    if (origin.position() == 0) {
      return;
    }
    deletes.put(key, origin);
    RowImage image = stored == null || stored.fault() != null ? null : stored.image();
    if (image != null) {
      deletedAt.put(origin.position(), image);
      String successor = partialAt.remove(origin.position());
      FeedRow moved = successor == null ? null : get(successor);
      if (moved != null && moved.image() != null) {
        replace(moved, moved.with(moved.image().completedFrom(image), moved.origin()));
      }
    }
  }

  private @Nullable FeedRow find(RowKey key) {
    FeedRow row = get(key.text());
    String former = row == null ? key.formerText() : key.text();
    FeedRow old = former.equals(key.text()) ? null : get(former);
    if (old != null && old.inherited() != null) {
      replace(old, null);
    }
    return row;
  }

  private @Nullable FeedRow get(String key) {
    byte[] bytes = store.get(ROW_PREFIX + key);
    return bytes == null ? null : decode(bytes);
  }

  private FeedRow decode(byte[] bytes) {
    return StateFormat.tag(bytes) == StateFormat.ROW
        ? StateFormat.readRow(StateFormat.open(bytes, StateFormat.ROW))
        : reader.inherit(bytes);
  }

  private void replace(@Nullable FeedRow before, @Nullable FeedRow after) {
    FeedRow either = after != null ? after : before;
    if (either != null) {
      store.put(
          ROW_PREFIX + either.key(),
          after == null
              ? null
              : StateFormat.encode(StateFormat.ROW, out -> StateFormat.write(after, out)));
      doubts.changed(before, after);
      reader.changed(either.key(), after);
    }
  }
}
