package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.feed.RowKey;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A copy of a database's table, kept true from its feed. The feed's partitions may be read in any
 * order among each other. The copy is fit to act on only while it {@link #isSettled}, and {@link
 * #drifts} says what a person must mend. All state is in the store. Times are in milliseconds since
 * 1970. Not thread-safe.
 */
public final class FeedTable {
  /** Whoever gives the rows a meaning. */
  public interface Reader {
    /** A row has come or changed or, if null, has gone. */
    void changed(String key, @Nullable FeedRow row);

    /** What a row stands for, by its cells. It is the key of a record that has none. */
    @Nullable String identity(RowImage image);

    /** A record was left out, as it can be tied to no row. */
    void skipped(Origin origin, String why);

    /** Something may be wrong, but the feed does not prove it. */
    default void warn(String message) {
      LOG.warn("{}", message);
    }

    /** Decodes a row that an earlier release stored in a form of its own. */
    FeedRow inherit(byte[] stored);
  }

  /** A snapshot or a transaction that stands still for this long is reported. */
  public static final long STALL_MILLIS = 10_000;

  private static final Logger LOG = LoggerFactory.getLogger(FeedTable.class);
  private static final String LOADED_KEY = "l";
  private static final String SNAPSHOT_PREFIX = "s";

  private final TableStore store;
  private final FeedTopics topics;
  private final Reader reader;
  private final ReadProgress progress;
  private final TransactionBuffer transactions;
  private final StoredRows rows;
  private final TableShape shape;
  private final Map<String, OpenSnapshot> snapshots = new TreeMap<>();
  private boolean isLoaded;
  private boolean hasInherited;
  private @Nullable String stuck;
  private long stuckSince;

  /** When the connector captured the latest row or change, of any table in the topic. */
  private long captured;

  private long capturedBeforeRound;

  /** Opens what the store holds, and does not tell the reader of those rows. */
  public FeedTable(TableStore store, FeedTopics topics, Reader reader, long now) {
    this.store = store;
    this.topics = topics;
    this.reader = reader;
    progress = new ReadProgress(store, topics);
    transactions = new TransactionBuffer(store, topics.transactions() != null);
    rows = new StoredRows(store, reader);
    shape = new TableShape(store);
    isLoaded = store.get(LOADED_KEY) != null;
    store.scan(SNAPSHOT_PREFIX, (table, bytes) -> snapshots.put(table, OpenSnapshot.decode(bytes)));
    snapshots.values().forEach(snapshot -> snapshot.seenAt = now);
    captured = snapshots.values().stream().mapToLong(OpenSnapshot::latest).max().orElse(0);
  }

  /** Takes a record. Its number must be higher than all before it, also across restarts. */
  public void accept(FeedRecord record, long number, long now) {
    RowChange change = record.change();
    if (!progress.advance(record)) {
      return;
    }
    if (record.end() != null) {
      transactions.end(record.end(), progress.round());
    } else if (change != null
        && !transactions.keeps(number, record.partition().partition(), change, progress.round())) {
      apply(change, number, now);
    }
  }

  /** Does what waits for time. To be called every few moments while the table {@link #isBusy}. */
  public void tick(long now) {
    if (isBusy()) {
      if (progress.begin(now)) {
        transactions.roundBegan();
        capturedBeforeRound = captured;
      }
      if (progress.hasEnded(now)) {
        endRound(now);
      }
      transactions.drain((change, number) -> apply(change, number, now));
    }
  }

  public boolean isBusy() {
    return !isLoaded || !transactions.isEmpty() || !snapshots.isEmpty() || !rows.doubled.isEmpty();
  }

  /** Whether all that the topic held at the first start has been read. */
  public boolean isLoaded() {
    return isLoaded;
  }

  /** Whether the rows are a state that the table has had, as far as the feed can show. */
  public boolean isSettled() {
    return isLoaded
        && !transactions.isMidway()
        && snapshots.isEmpty()
        && rows.doubled.isEmpty()
        && rows.doubts.drifts().isEmpty();
  }

  /** The id of a transaction that shows in another table, but not yet in this one, or null. */
  public @Nullable String transactionBehind(FeedTable other) {
    return transactions.behind(other.transactions);
  }

  /** Whether a snapshot is coming in, which may mend what is wrong with the rows so far. */
  public boolean isLoading() {
    return !isLoaded || !snapshots.isEmpty();
  }

  public List<Drift> drifts(long now) {
    List<Drift> drifts = new ArrayList<>(isLoaded ? rows.doubts.drifts() : List.of());
    snapshots.forEach(
        (table, snapshot) -> {
          if (!snapshot.hasLast() && now - snapshot.seenAt > STALL_MILLIS) {
            drifts.add(
                unfinishedSnapshot(
                    table,
                    "Check that the connector runs. If the table has only one row, update that row."));
          }
        });
    if (stuck != null && !transactions.isEmpty() && now - stuckSince > STALL_MILLIS) {
      drifts.add(
          new Drift(
              Drift.Reason.UNFINISHED_TRANSACTION,
              "Only a part of the transaction "
                  + Text.quote(stuck)
                  + " has come, and later ones wait for it. Check that the connector runs. If it does, the table's next edit ends the wait."
                  + " If the connector filters records, pass --transaction-topic none."));
    }
    return drifts;
  }

  /** Visits each row, from the store. */
  public void forEach(Consumer<FeedRow> visitor) {
    rows.forEach(visitor);
  }

  /** The columns of the newest snapshot at the first start, or else of the earliest row. */
  public List<String> columns() {
    return shape.columns();
  }

  /** Says that 0.2.0 read the start of the topic, and is to be called before any record. */
  public void continueFromOlderRelease() {
    if (!hasInherited) {
      hasInherited = true;
      progress.inherit();
      markLoaded();
    }
  }

  /** Takes a row that 0.2.0 had read or stored, to learn the form of its key. */
  public void inheritKey(FeedRow row) {
    shape.see(RowKey.parse(row.key(), row.origin().captured() > 0), row.origin(), rows.doubts);
  }

  /** Takes a row that 0.2.0 had read, but not yet stored. */
  public void inherit(FeedRow row) {
    continueFromOlderRelease();
    rows.inherit(row);
  }

  /** Takes a delete or a truncation that 0.2.0 had read, but not yet applied. */
  public void inherit(RowChange change, long number, long now) {
    continueFromOlderRelease();
    apply(change, number, now);
  }

  private void apply(RowChange change, long number, long now) {
    Origin origin = change.origin();
    noteSnapshot(origin, now);
    if (!isLoaded && change.after() != null) {
      shape.see(change.after(), origin);
    }
    RowKey key = change.key();
    if (change.kind() == RowChange.Kind.TRUNCATE) {
      rows.truncate(origin);
    } else if (key != null) {
      shape.see(key, origin, rows.doubts);
      // At the first start, compaction may have removed the row's earlier records.
      if (!isLoading() && rows.deletesUnknown(key, change)) {
        reader.skipped(
            origin,
            "It deletes the row "
                + Text.quote(key.text())
                + ", which the bridge does not have, so a deleted row may have stayed. Check that the table's REPLICA IDENTITY is DEFAULT or FULL. "
                + Drift.RESNAPSHOT);
      }
      rows.apply(key, change, number, progress.round());
    } else {
      applyWithoutKey(change, number);
    }
  }

  private void applyWithoutKey(RowChange change, long number) {
    Origin origin = change.origin();
    String fault = change.fault();
    if (fault != null) {
      reader.skipped(origin, fault);
      // Among records with keys, it is of no row.
      if (!shape.hasKeys()) {
        rows.doubts.raise(
            new Drift(
                Drift.Reason.UNREADABLE,
                "A record without a key cannot be read, and may be of any row. "
                    + fault
                    + " "
                    + Drift.RESNAPSHOT),
            origin);
      }
      return;
    }
    String former = change.before() == null ? null : reader.identity(change.before());
    String identity = change.after() == null ? former : reader.identity(change.after());
    if (identity == null || !topics.isOrdered()) {
      String why =
          "A record has no key, "
              + (topics.isOrdered()
                  ? "and no usable id and network"
                  : "so its order among the partitions is unknown")
              + ". Give the table a primary key, or set the connector's message.key.columns.";
      reader.skipped(origin, why);
      rows.doubts.raise(new Drift(Drift.Reason.NO_KEY, why + " " + Drift.RESNAPSHOT), origin);
      return;
    }
    shape.see(TableShape.NO_KEY, origin, rows.doubts);
    if (former != null && !former.equals(identity)) {
      RowKey key = new RowKey(former, "", "");
      rows.apply(key, RowChange.of(RowChange.Kind.DELETE, key, origin), number, progress.round());
    }
    rows.apply(new RowKey(identity, "", ""), change, number, progress.round());
  }

  private void noteSnapshot(Origin origin, long now) {
    if (!origin.table().isEmpty()) {
      captured = Math.max(captured, origin.captured());
    }
    OpenSnapshot snapshot = snapshots.get(origin.table());
    if (origin.snapshot() != Origin.Snapshot.NONE) {
      snapshot = snapshots.computeIfAbsent(origin.table(), table -> new OpenSnapshot(origin));
      snapshot.add(origin);
      snapshot.round = progress.round();
      snapshot.seenAt = now;
      progress.abandon();
    } else if (snapshot != null && origin.captured() > snapshot.latest() && !snapshot.isOvertaken) {
      snapshot.isOvertaken = true;
      snapshot.round = progress.round();
    } else {
      return;
    }
    store.put(SNAPSHOT_PREFIX + origin.table(), snapshot.encode());
  }

  private void endRound(long now) {
    long round = progress.round();
    String unfinished = transactions.roundEnded(round);
    if (unfinished != null && !progress.sawTransactions()) {
      LOG.warn(
          "The connector counts transactions, but the topic {} does not exist, so a version may hold a part of one. Name the right topic with --transaction-topic.",
          topics.transactions());
      transactions.expectNoEnds();
      unfinished = null;
    }
    if (!Objects.equals(stuck, unfinished)) {
      stuck = unfinished;
      stuckSince = now;
    }
    transactions.drain((change, number) -> apply(change, number, now));
    // A waiting change may be a row of the snapshot, or the truncation that frees a doubled key.
    if (transactions.hasChangesBefore(round)) {
      return;
    }
    for (OpenSnapshot snapshot : List.copyOf(snapshots.values())) {
      if (snapshot.round >= round) {
        continue;
      }
      snapshot.endIfOneRow(capturedBeforeRound);
      if (snapshot.hasLast() || snapshot.isOvertaken || !snapshot.hasFirst()) {
        finish(snapshot);
        if (snapshot.hasLast() && snapshots.isEmpty()) {
          reportTablesLeftOut(snapshot.start());
        }
      }
    }
    for (Origin insert :
        snapshots.isEmpty() ? rows.doubled.takeRemakes(round) : List.<Origin>of()) {
      rows.doubts.raise(
          new Drift(
              Drift.Reason.TABLE_REMADE,
              "Rows were inserted into "
                  + Text.quote(insert.table())
                  + " under keys that it had already. It was most likely dropped and made anew, and the feed does not say which of its old rows are gone. "
                  + Drift.RESNAPSHOT),
          insert);
    }
    markLoaded();
  }

  private void finish(OpenSnapshot snapshot) {
    String table = snapshot.start().table();
    snapshots.remove(table);
    store.put(SNAPSHOT_PREFIX + table, null);
    if (snapshot.hasLast()) {
      int swept = rows.removeIf(snapshot::lacks);
      rows.doubts.settle(table, snapshot.latest());
      if (swept > 0) {
        LOG.warn(
            "The new snapshot of {} lacks {} from before, now removed.",
            Text.quote(table),
            Diagnostics.count(swept, "row"));
      }
    } else if (snapshot.hasFirst()) {
      rows.doubts.raise(unfinishedSnapshot(table, Drift.RESNAPSHOT), snapshot.start());
    }
  }

  /** Such a table may be gone or empty, or the snapshot may have been meant for the others only. */
  private void reportTablesLeftOut(Origin snapshot) {
    if (snapshot.transaction().isEmpty()) {
      return;
    }
    Set<String> older = new TreeSet<>();
    Set<String> present = new HashSet<>(List.of("", snapshot.table()));
    rows.forEach(
        row -> {
          Origin origin = row.origin();
          boolean isOlder =
              origin.captured() < snapshot.captured() && !origin.sharesTransactionWith(snapshot);
          (isOlder ? older : present).add(origin.table());
        });
    older.removeAll(present);
    older.forEach(
        table ->
            reader.warn(
                "The new snapshot has no rows of "
                    + Text.quote(table)
                    + ", so its rows from before stay. If that table is empty, TRUNCATE it. If it is gone, make an empty table of its name and TRUNCATE that."));
  }

  private void markLoaded() {
    if (!isLoaded) {
      isLoaded = true;
      store.put(LOADED_KEY, StateFormat.names(List.of()));
    }
  }

  private static Drift unfinishedSnapshot(String table, String remedy) {
    return new Drift(
        Drift.Reason.UNFINISHED_SNAPSHOT,
        "A snapshot of " + Text.quote(table) + " began, but its last row has not come. " + remedy);
  }
}
