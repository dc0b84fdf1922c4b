package dev.coppice.bridge;

import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.parents.ParentRows;
import dev.coppice.bridge.parents.Roles;
import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.table.FeedTable;
import dev.coppice.bridge.table.FeedTopics;
import dev.coppice.bridge.table.TableStore;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.NetworkEvent;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps networks equal to a parent table, or says why they are not. {@link FeedTable} keeps the
 * rows true, {@link ParentRows} reads them as nodes, and {@link NetworkSet} makes the events. All
 * state is in the store. Times are in milliseconds since 1970. Not thread-safe.
 */
final class TableSync implements Sync {
  private static final String ROLES_KEY = "c";

  /** A review that reads the whole table is followed by a pause so many times as long. */
  private static final int REVIEW_PAUSE = 4;

  private static final long MIN_PAUSE_MILLIS = 50;

  private final BridgeMeters meters;
  private final Consumer<String> notes;
  private final NetworkSet networks;
  private final HeldRows held;
  private final ParentRows parents;
  private final FeedTable table;
  private long now;
  private boolean needsReview = true;
  private long reviewAt;
  private int rowsWithoutRoles;

  /** Goes on from what the store holds. */
  TableSync(
      TableStore store,
      FeedTopics topics,
      Supplier<List<String>> earliestColumns,
      TableOptions options,
      BridgeMeters meters,
      Consumer<String> notes,
      long now) {
    this.meters = meters;
    this.notes = notes;
    this.now = now;
    networks = new NetworkSet(store, meters, now);
    held = new HeldRows(meters);
    byte[] roles = store.get(ROLES_KEY);
    parents =
        new ParentRows(
            options,
            roles == null ? null : (Roles) BridgeFormat.read(roles),
            chosen -> store.put(ROLES_KEY, BridgeFormat.roles(chosen)),
            earliestColumns,
            notes);
    table = new FeedTable(store, topics, new RowReader(), now);
    // This release makes no network before its table is loaded.
    if (!table.isLoaded() && !networks.isEmpty()) {
      table.continueFromOlderRelease();
    }
    table.forEach(this::restore);
    networks.finishRestore(now);
    report();
  }

  @Override
  public void accept(byte[] bytes, long offset, long time) {
    now = time;
    Object message = BridgeFormat.read(bytes);
    if (message instanceof FeedRecord record) {
      table.accept(record, offset, now);
      needsReview |= record.change() != null;
    } else if (message instanceof Answer answer) {
      networks.onAnswer(answer, now);
      needsReview = true;
    } else if (message instanceof Row row) {
      FeedRow old =
          inherited(
              new Row(row.key(), row.networkId(), row.node(), row.fault(), offset, row.captured()));
      table.inheritKey(old);
      table.inherit(old);
    } else if (message instanceof RowChange change) {
      table.inherit(change, offset, now);
    }
  }

  @Override
  public void tick(Consumer<NetworkEvent> sink, long time) {
    now = time;
    needsReview |= table.isBusy();
    table.tick(now);
    if (needsReview && !table.isLoading() && now >= reviewAt) {
      review();
    }
    boolean isSettled = table.isSettled() && !needsReview && parents.drift() == null;
    networks.tick(networkId -> !isSettled || held.holds(networkId), sink, now);
    report();
  }

  @Override
  public boolean isBusy() {
    return needsReview || table.isBusy() || networks.isBusy();
  }

  private void review() {
    long start = System.nanoTime();
    if (parents.review(table)) {
      table.forEach(row -> set(row.key(), row));
      // The rows may have brought more columns, and with them questions.
      boolean unused = parents.review(table);
    }
    needsReview = false;
    Drift drift = parents.drift();
    AtomicInteger count = new AtomicInteger();
    if (drift != null && drift.reason() == Drift.Reason.MISSING_COLUMN) {
      table.forEach(row -> count.addAndGet(parents.awaitsRoles(row) ? 1 : 0));
    }
    meters.excluded(Exclusion.MISSING_COLUMN, count.get() - rowsWithoutRoles);
    rowsWithoutRoles = count.get();
    reviewAt =
        drift == null
            ? 0
            : now
                + Math.max(
                    MIN_PAUSE_MILLIS,
                    REVIEW_PAUSE * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
  }

  private void report() {
    List<Drift> drifts = new ArrayList<>(table.drifts(now));
    if (table.isLoaded()) {
      Optional.ofNullable(parents.drift()).ifPresent(drifts::add);
      drifts.addAll(held.drifts());
      drifts.addAll(networks.drifts());
    }
    meters.report(table.isLoaded(), drifts);
  }

  private void restore(FeedRow stored) {
    Row old = inherited(stored);
    if (old != null && stored.image() == null) {
      table.inheritKey(stored);
    }
    Row row = parents.awaitsRoles(stored) ? null : parents.map(stored, old);
    if (row == null || hold(row)) {
      return;
    }
    networks.restore(row, now);
    if (old != null && stored.image() == null && !old.equals(row)) {
      networks.replaceWhole(old.networkId(), now);
      networks.replaceWhole(row.networkId(), now);
    }
  }

  private void set(String key, @Nullable FeedRow stored) {
    needsReview = true;
    held.remove(key);
    if (stored != null && parents.awaitsRoles(stored)) {
      networks.suspend(key, Row.NO_NETWORK, now);
      return;
    }
    Row row = stored == null ? null : parents.map(stored, inherited(stored));
    if (row != null && hold(row)) {
      networks.suspend(key, row.networkId(), now);
    } else {
      networks.set(key, row, now);
    }
  }

  private boolean hold(Row row) {
    Row.Fault fault = row.fault();
    if (fault == null || !fault.reason().holdsNetwork()) {
      return false;
    }
    held.add(row, fault);
    return true;
  }

  private static @Nullable Row inherited(FeedRow row) {
    return row.inherited() == null
        ? null
        : (Row) BridgeFormat.read(Base64.getDecoder().decode(row.inherited()));
  }

  private static FeedRow inherited(Row row) {
    return new FeedRow(
        row.key(),
        null,
        null,
        Base64.getEncoder().encodeToString(BridgeFormat.row(row)),
        Origin.capturedAt(row.captured()),
        row.arrival());
  }

  private final class RowReader implements FeedTable.Reader {
    @Override
    public void changed(String key, @Nullable FeedRow row) {
      set(key, row);
    }

    @Override
    public @Nullable String identity(RowImage image) {
      return parents.identity(image);
    }

    @Override
    public void skipped(Origin origin, String why) {
      meters.skipped(origin, why);
    }

    @Override
    public void warn(String message) {
      notes.accept("Warning: " + message);
    }

    @Override
    public FeedRow inherit(byte[] stored) {
      return inherited((Row) BridgeFormat.read(stored));
    }
  }
}
