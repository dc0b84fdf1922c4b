package dev.coppice.bridge;

import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.feed.Origin;
import dev.coppice.bridge.feed.RowImage;
import dev.coppice.bridge.streets.RoutingJob;
import dev.coppice.bridge.streets.RoutingThreads;
import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.bridge.streets.StreetTable;
import dev.coppice.bridge.streets.TableCopy;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.FeedRow;
import dev.coppice.bridge.table.FeedTable;
import dev.coppice.bridge.table.FeedTopics;
import dev.coppice.bridge.table.TableStore;
import dev.coppice.bridge.tree.Exclusion;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Objective;
import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps networks routed along a table of streets or links. A {@link FeedTable} keeps each table
 * true, a {@link RoutingJob} routes a copy of a network's rows on another thread, and {@link
 * NetworkSet} makes the events. The routes are stored with those events. Which edits they lack is
 * not, so each start routes every network. Not thread-safe.
 */
final class StreetSync implements Sync {
  /** While one table keeps trailing the other, routing waits this long for them to be level. */
  static final long LEVEL_MILLIS = 5_000;

  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final List<String> TABLE_PREFIXES = List.of("L", "N");
  private static final String COLUMNS_PREFIX = "C";
  private static final String OBJECTIVE_PREFIX = "O";
  private static final String ROUTE_PREFIX = "R";
  private static final int FAILURES_NAMED = 10;
  private static final int STRAYS_NAMED = 10;

  private record Side(FeedTopics topics, FeedTable feed, StreetTable rows) {}

  private final TableStore store;
  private final StreetOptions options;
  private final RoutingThreads threads;
  private final BridgeMeters meters;
  private final Consumer<String> notes;
  private final NetworkSet networks;
  private final HeldRows held;
  private final List<Side> sides = new ArrayList<>();
  private final Map<String, RoutedNetwork> routed = new HashMap<>();

  /** The networks that have edits, or are being routed. */
  private final Set<String> active = new LinkedHashSet<>();

  private final Map<String, Drift> failures = new TreeMap<>();

  /** The rows that name no network. */
  private final Set<String> strays = new HashSet<>();

  private @Nullable String firstTorn;
  private long tornSince;
  private boolean isStarted;
  private boolean hasNews = true;
  private long now;

  /** Goes on from what the store holds. The topics are the links', and then the nodes' if any. */
  StreetSync(
      TableStore store,
      List<? extends FeedTopics> topics,
      StreetOptions options,
      RoutingThreads threads,
      BridgeMeters meters,
      Consumer<String> notes,
      long now) {
    this.store = store;
    this.options = options;
    this.threads = threads;
    this.meters = meters;
    this.notes = notes;
    this.now = now;
    networks = new NetworkSet(store, meters, now);
    held = new HeldRows(meters);
    store.scan(
        ROUTE_PREFIX,
        (key, bytes) -> {
          Row row = (Row) BridgeFormat.read(bytes);
          edited(row.networkId(), false).restore(row, now);
        });
    networks.finishRestore(now);
    for (FeedTopics each : topics) {
      String prefix = TABLE_PREFIXES.get(sides.size());
      String columnsKey = COLUMNS_PREFIX + prefix;
      StreetTable rows =
          new StreetTable(
              each.rows(),
              options,
              BridgeFormat.readColumns(store.get(columnsKey)),
              columns -> store.put(columnsKey, BridgeFormat.columns(columns)));
      FeedTable feed = new FeedTable(store.under(prefix), each, new RowReader(rows), now);
      feed.forEach(row -> set(rows, row.key(), row));
      sides.add(new Side(each, feed, rows));
    }
    report();
  }

  @Override
  public void accept(byte[] bytes, long offset, long time) {
    now = time;
    hasNews = true;
    Object message = BridgeFormat.read(bytes);
    if (message instanceof FeedRecord record) {
      String topic = record.partition().topic();
      for (Side side : sides) {
        if (topic.equals(side.topics.rows()) || topic.equals(side.topics.transactions())) {
          side.feed.accept(record, offset, now);
        }
      }
    } else if (message instanceof Answer answer) {
      networks.onAnswer(answer, now);
    } else if (message instanceof LiveObjective live
        && !live.objective().equals(objective(live.networkId()))) {
      store.put(OBJECTIVE_PREFIX + live.networkId(), bytes);
      if (routed.containsKey(live.networkId())) {
        edited(live.networkId(), false).objectiveChanged(now);
      }
    }
  }

  @Override
  public void tick(Consumer<NetworkEvent> sink, long time) {
    now = time;
    hasNews = false;
    sides.forEach(side -> side.feed.tick(now));
    boolean areLevel = areLevel();
    for (String id : List.copyOf(active)) {
      RoutedNetwork network = Objects.requireNonNull(routed.get(id));
      network.collect(now);
      failures.compute(id, (same, before) -> network.failure());
      if (areLevel && mayRoute(id) && network.isDue(now)) {
        List<TableCopy> tables = sides.stream().map(side -> side.rows.copy(id)).toList();
        network.start(
            previous ->
                threads.start(new RoutingJob(options, id, tables, objective(id), previous)));
      } else if (network.isIdle()) {
        active.remove(id);
      }
    }
    // Routes are always of a state that the tables have had, so none is held back.
    networks.tick(id -> false, sink, now);
    report();
  }

  @Override
  public boolean isBusy() {
    return hasNews
        || networks.isBusy()
        || sides.stream().anyMatch(side -> side.feed.isBusy())
        || active.stream().anyMatch(this::canProgress);
  }

  /** A network that is held waits for a record, not for time. */
  private boolean canProgress(String networkId) {
    return Objects.requireNonNull(routed.get(networkId)).isRunning() || mayRoute(networkId);
  }

  private boolean mayRoute(String networkId) {
    return !held.holds(networkId) && sides.stream().allMatch(side -> side.feed.isSettled());
  }

  @Override
  public void close() {
    threads.close();
  }

  /**
   * Whether no transaction shows in only one of the two tables. Under a load that never lets up,
   * one may always trail the other. That is accepted after a while, but a transaction that is stuck
   * is not.
   */
  private boolean areLevel() {
    FeedTable links = sides.get(0).feed;
    FeedTable nodes = sides.get(sides.size() - 1).feed;
    String torn =
        Optional.ofNullable(links.transactionBehind(nodes))
            .orElseGet(() -> nodes.transactionBehind(links));
    if (torn == null || firstTorn == null) {
      firstTorn = torn;
      tornSince = now;
    } else if (now - tornSince >= LEVEL_MILLIS && !torn.equals(firstTorn)) {
      firstTorn = null;
      return true;
    }
    return torn == null;
  }

  private Objective objective(String networkId) {
    byte[] bytes = store.get(OBJECTIVE_PREFIX + networkId);
    return bytes == null
        ? Objective.MAX_RATIO
        : ((LiveObjective) BridgeFormat.read(bytes)).objective();
  }

  private void set(StreetTable table, String key, @Nullable FeedRow stored) {
    String name = table.name() + " " + key;
    held.remove(name);
    boolean wasStray = strays.remove(name);
    meters.excluded(Exclusion.INVALID_VALUE, wasStray ? -1 : 0);
    String before = table.remove(key);
    if (before != null) {
      edited(before, false);
    }
    if (stored == null) {
      return;
    }
    Row row = table.classify(stored);
    Row.Fault fault = row.fault();
    if (fault == null) {
      edited(row.networkId(), before == null);
      if (table.add(row.networkId(), stored)) {
        List.copyOf(routed.keySet()).forEach(id -> edited(id, false));
      }
    } else if (fault.reason().holdsNetwork()) {
      held.add(row, fault);
    } else {
      strays.add(name);
      meters.excluded(Exclusion.INVALID_VALUE, 1);
      if (!wasStray && strays.size() <= STRAYS_NAMED) {
        LOG.warn(
            "No known network: {}: The row {} is refused ({}). {}",
            table.name(),
            Text.quote(key),
            fault.reason(),
            fault.message());
      }
    }
  }

  private RoutedNetwork edited(String networkId, boolean isNewRow) {
    RoutedNetwork network =
        routed.computeIfAbsent(
            networkId,
            id -> new RoutedNetwork(id, store.under(ROUTE_PREFIX), networks, meters, notes));
    network.edited(isNewRow, now);
    active.add(networkId);
    return network;
  }

  private void report() {
    boolean isLoaded = sides.stream().allMatch(side -> side.feed.isLoaded());
    List<Drift> drifts = new ArrayList<>();
    for (Side side : sides) {
      side.feed
          .drifts(now)
          .forEach(
              drift ->
                  drifts.add(new Drift(drift.reason(), side.rows.name() + ": " + drift.message())));
    }
    if (isLoaded) {
      drifts.addAll(held.drifts());
      failures.values().stream().limit(FAILURES_NAMED).forEach(drifts::add);
      drifts.addAll(networks.drifts());
    }
    isStarted =
        isStarted || (isLoaded && routed.values().stream().allMatch(RoutedNetwork::hasResult));
    meters.report(isStarted, drifts);
  }

  private final class RowReader implements FeedTable.Reader {
    private final StreetTable table;

    RowReader(StreetTable table) {
      this.table = table;
    }

    @Override
    public void changed(String key, @Nullable FeedRow row) {
      set(table, key, row);
    }

    /** No cell tells two links apart, so their records need keys. */
    @Override
    public @Nullable String identity(RowImage image) {
      return null;
    }

    @Override
    public void skipped(Origin origin, String why) {
      meters.skipped(origin, why);
    }

    @Override
    public FeedRow inherit(byte[] stored) {
      throw new IllegalStateException("No earlier release stored streets.");
    }
  }
}
