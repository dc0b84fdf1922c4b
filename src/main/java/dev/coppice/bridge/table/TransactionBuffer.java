package dev.coppice.bridge.table;

import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.TransactionEnd;
import dev.coppice.wire.avro.AvroInput;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps changes back until their transaction is whole: its end has come, with as many changes as
 * that counts. A transaction also waits for any that is known to be earlier, so each partition's
 * order is kept. The changes wait in the store, and only their numbers are in memory.
 */
final class TransactionBuffer {
  private static final String CHANGE_PREFIX = "p";
  private static final String END_PREFIX = "e";
  private static final String RELEASED_KEY = "q";
  private static final String TABLES_KEY = "a";
  private static final String DONE_PREFIX = "f";

  /** So many changes are passed on at a time, lest a Kafka transaction time out. */
  static final int BATCH = 20_000;

  /** A connector that sent something this much later did not die with a change still unsent. */
  private static final long OUTLIVED_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** An end gives its commit's time in milliseconds, and a change more finely. */
  private static final long MILLI = TimeUnit.MILLISECONDS.toNanos(1);

  /**
   * A change in the store.
   *
   * @param row the hash of its key, or 0
   * @param position in the database's log, or 0
   * @param captured by the connector's clock, made to rise within each partition
   */
  private record Waiting(long number, int row, long position, long captured) {}

  private record Times(long committed, long captured) {}

  private static final class Transaction {
    final String id;
    final List<Waiting> changes = new ArrayList<>();
    final Set<Long> orders = new HashSet<>();
    final Map<Integer, Long> firstByPartition = new HashMap<>();
    final Map<Integer, Long> lastByPartition = new HashMap<>();
    @Nullable TransactionEnd end;
    long committed;
    long captured;
    long firstRound = Long.MAX_VALUE;
    long round;
    boolean needsNoMore;

    Transaction(String id) {
      this.id = id;
    }
  }

  private final TableStore store;
  private final Map<String, Transaction> open = new LinkedHashMap<>();
  private final Queue<Waiting> released = new ArrayDeque<>();
  private final Map<Integer, Long> capturedByPartition = new HashMap<>();
  private final Map<String, Origin> releasedIds = new HashMap<>();

  /** The transactions that were passed on. A restarted connector repeats some, or their ends. */
  private final RecentOrigins done;

  /** The tables whose changes come in this topic. */
  private final Set<String> tables = new TreeSet<>();

  private Times latest = new Times(0, 0);
  private Times latestBeforeRound = latest;

  /** When the latest row of a snapshot was captured. What was unfinished by then will stay so. */
  private long snapshot;

  private long snapshotBeforeRound;
  private boolean expectsEnds;
  private boolean hasNews = true;
  private int waitingChanges;

  TransactionBuffer(TableStore store, boolean expectsEnds) {
    this.store = store;
    this.expectsEnds = expectsEnds;
    done = new RecentOrigins(store, DONE_PREFIX);
    tables.addAll(StateFormat.readNames(store.get(TABLES_KEY)));
    store.scan(
        CHANGE_PREFIX,
        (number, bytes) -> {
          AvroInput in = StateFormat.open(bytes, StateFormat.CHANGE);
          note(in.readLong(), in.readInt(), StateFormat.readChange(in), 0);
        });
    store.scan(
        END_PREFIX,
        (id, bytes) -> note(StateFormat.readEnd(StateFormat.open(bytes, StateFormat.END)), 0));
    release(
        StateFormat.readNames(store.get(RELEASED_KEY)).stream()
            .map(open::get)
            .filter(Objects::nonNull)
            .toList());
  }

  /** Returns false if the change need not wait. Its number is higher than all before. */
  boolean keeps(long number, int partition, RowChange change, long round) {
    Origin origin = change.origin();
    if (!origin.table().isEmpty() && tables.add(origin.table())) {
      store.put(TABLES_KEY, StateFormat.names(tables));
    }
    if (waitingChanges == 0 && !isCounted(origin)) {
      return false;
    }
    store.put(
        key(number),
        StateFormat.encode(
            StateFormat.CHANGE,
            out -> {
              out.number(number);
              out.number(partition);
              StateFormat.write(change, out);
            }));
    note(number, partition, change, round);
    return true;
  }

  void end(TransactionEnd end, long round) {
    expectsEnds = true;
    if (!end.counts().isEmpty() && !isDone(end.id(), end.committed())) {
      store.put(
          END_PREFIX + end.id(),
          StateFormat.encode(StateFormat.END, out -> StateFormat.write(end, out)));
      note(end, round);
    }
  }

  /** Passes on the changes of whole transactions, with their numbers. */
  void drain(ObjLongConsumer<RowChange> sink) {
    if (hasNews && released.isEmpty()) {
      hasNews = false;
      release(releasable());
      if (released.size() > BATCH) {
        store.put(RELEASED_KEY, StateFormat.names(releasedIds.keySet()));
      }
    }
    for (int i = 0; i < BATCH && !released.isEmpty(); i++) {
      String key = key(released.remove().number);
      AvroInput in = StateFormat.open(Objects.requireNonNull(store.get(key)), StateFormat.CHANGE);
      long number = in.readLong();
      int unusedPartition = in.readInt();
      store.put(key, null);
      waitingChanges--;
      sink.accept(StateFormat.readChange(in), number);
    }
    if (released.isEmpty() && !releasedIds.isEmpty()) {
      releasedIds.forEach(
          (id, origin) -> {
            if (!id.startsWith("#")) {
              done.put(id, origin);
            }
          });
      releasedIds.clear();
      if (store.get(RELEASED_KEY) != null) {
        store.put(RELEASED_KEY, null);
      }
    }
  }

  /** A transaction that another table has passed on, and whose changes here are yet to be. */
  @Nullable String behind(TransactionBuffer other) {
    return open.values().stream()
        .filter(each -> each.end != null && (!each.changes.isEmpty() || expected(each.end) > 0))
        .filter(each -> other.isDone(each.id, each.committed * MILLI))
        .map(each -> each.id)
        .findFirst()
        .orElse(null);
  }

  /** Whether only a part of some transaction has been passed on. */
  boolean isMidway() {
    return !released.isEmpty();
  }

  boolean isEmpty() {
    return open.isEmpty() && released.isEmpty();
  }

  /** Whether changes from an earlier round are still to be passed on. */
  boolean hasChangesBefore(long round) {
    return isMidway() || open.values().stream().anyMatch(each -> each.firstRound < round);
  }

  void roundBegan() {
    latestBeforeRound = latest;
    snapshotBeforeRound = snapshot;
  }

  /**
   * Stops waiting for what will never come, such as a change that compaction has removed.
   *
   * @return the id of a transaction that still lacks something, though all has been read, or null
   */
  @Nullable String roundEnded(long round) {
    String stuck = null;
    hasNews = true;
    for (Transaction each : List.copyOf(open.values())) {
      if (each.round >= round || isWhole(each)) {
        continue;
      }
      if (each.changes.isEmpty()) {
        // It changed other tables only.
        forget(each);
      } else if (snapshotBeforeRound > each.captured
          || (latestBeforeRound.committed > each.committed
              && latestBeforeRound.captured > each.captured + OUTLIVED_NANOS)) {
        each.needsNoMore = true;
      } else if (stuck == null) {
        stuck = each.id;
      }
    }
    return stuck;
  }

  /** Lets all changes pass until an end comes after all. */
  void expectNoEnds() {
    expectsEnds = false;
    hasNews = true;
    open.values().forEach(each -> each.needsNoMore = true);
  }

  private boolean isCounted(Origin origin) {
    return expectsEnds && origin.order() > 0 && !isDone(origin.transaction(), origin.committed());
  }

  private boolean isDone(String id, long committed) {
    Origin earlier = done.get(id);
    return earlier != null && earlier.committed() / MILLI == committed / MILLI;
  }

  private void note(long number, int partition, RowChange change, long round) {
    Origin origin = change.origin();
    boolean counted = isCounted(origin);
    Transaction transaction =
        open.computeIfAbsent(counted ? origin.transaction() : "#" + number, Transaction::new);
    transaction.needsNoMore |= !counted;
    transaction.changes.add(
        new Waiting(
            number,
            change.key() == null ? 0 : change.key().text().hashCode(),
            origin.snapshot() == Origin.Snapshot.NONE ? origin.position() : 0,
            capturedByPartition.merge(partition, origin.captured(), Math::max)));
    transaction.orders.add(origin.order());
    transaction.firstByPartition.putIfAbsent(partition, number);
    transaction.lastByPartition.put(partition, number);
    transaction.firstRound = Math.min(transaction.firstRound, round);
    waitingChanges++;
    if (origin.snapshot() != Origin.Snapshot.NONE) {
      snapshot = Math.max(snapshot, origin.captured());
    }
    touch(transaction, new Times(origin.committed() / MILLI, origin.captured()), round);
  }

  private void note(TransactionEnd end, long round) {
    Transaction transaction = open.computeIfAbsent(end.id(), Transaction::new);
    transaction.end = end;
    long committed =
        transaction.changes.isEmpty() ? end.committed() / MILLI : transaction.committed;
    touch(transaction, new Times(committed, end.written()), round);
  }

  private void touch(Transaction transaction, Times times, long round) {
    transaction.committed = times.committed;
    transaction.captured = Math.max(transaction.captured, times.captured);
    transaction.round = round;
    latest = times.committed >= latest.committed ? times : latest;
    hasNews = true;
  }

  private boolean isWhole(Transaction transaction) {
    return transaction.needsNoMore
        || (transaction.end != null
            && !transaction.changes.isEmpty()
            && transaction.orders.size() >= expected(transaction.end));
  }

  private long expected(TransactionEnd end) {
    return end.counts().entrySet().stream()
        .filter(
            count ->
                tables.stream().anyMatch(table -> ('.' + count.getKey()).endsWith('.' + table)))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private List<Transaction> releasable() {
    List<Transaction> whole = new ArrayList<>();
    Map<Integer, Long> blockedFrom = new HashMap<>();
    Consumer<Transaction> block =
        each ->
            each.firstByPartition.forEach(
                (partition, first) -> blockedFrom.merge(partition, first, Math::min));
    long earliest = Long.MAX_VALUE;
    for (Transaction each : open.values()) {
      if (isWhole(each)) {
        whole.add(each);
      } else if (each.end == null || !each.changes.isEmpty() || expected(each.end) > 0) {
        block.accept(each);
        earliest = Math.min(earliest, each.committed);
      }
    }
    for (int before = -1; before != whole.size(); ) {
      before = whole.size();
      List<Transaction> free = new ArrayList<>();
      for (Transaction each : whole) {
        if (each.committed > earliest
            || each.lastByPartition.entrySet().stream()
                .anyMatch(
                    last ->
                        last.getValue()
                            > blockedFrom.getOrDefault(last.getKey(), Long.MAX_VALUE))) {
          block.accept(each);
        } else {
          free.add(each);
        }
      }
      whole = free;
    }
    return whole;
  }

  /**
   * Puts the changes back in the order in which they were made, as one may need another's values.
   */
  private void release(List<Transaction> whole) {
    List<Waiting> changes = new ArrayList<>();
    for (Transaction each : whole) {
      forget(each);
      changes.addAll(each.changes);
      releasedIds.put(
          each.id,
          new Origin(
              "", each.captured, each.committed * MILLI, 0, each.id, 0, Origin.Snapshot.NONE));
    }
    boolean inLog = changes.stream().allMatch(change -> change.position > 0);
    if (inLog) {
      keepEachKeysOrder(changes);
    }
    changes.sort(
        Comparator.<Waiting>comparingLong(change -> inLog ? change.position : change.captured)
            .thenComparingLong(Waiting::number));
    released.addAll(changes);
  }

  /** An insert is logged before it waits for its key, and so before the delete that frees that. */
  private static void keepEachKeysOrder(List<Waiting> changes) {
    Map<Integer, Long> positions = new HashMap<>();
    changes.sort(Comparator.comparingLong(Waiting::number));
    changes.replaceAll(
        each ->
            each.row == 0
                ? each
                : new Waiting(
                    each.number,
                    each.row,
                    positions.merge(each.row, each.position, Math::max),
                    each.captured));
  }

  private void forget(Transaction transaction) {
    open.remove(transaction.id);
    if (transaction.end != null) {
      store.put(END_PREFIX + transaction.id, null);
    }
  }

  private static String key(long number) {
    return CHANGE_PREFIX + HexFormat.of().toHexDigits(number);
  }
}
