package dev.coppice.bridge;

import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.TableStore;
import dev.coppice.bridge.tree.Row;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.network.NetworkEvent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The networks that the bridge keeps: their rows, their progress, and when each gets an event. */
final class NetworkSet {
  private static final String PREFIX = "n";

  /** So that the events of many networks do not make one transaction too long. */
  private static final long MAX_TICK_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final TableStore store;
  private final BridgeMeters meters;
  private final Map<String, Row> rows = new HashMap<>();
  private final Map<String, NetworkSync> networks = new HashMap<>();
  private final EventSchedule schedule = new EventSchedule();

  /** The networks that have edits, but may not be told of them now. */
  private final Set<String> held = new HashSet<>();

  private final Set<String> rejected = new TreeSet<>();

  /** Reads the networks' progress. Their rows follow, and then {@link #finishRestore}. */
  NetworkSet(TableStore store, BridgeMeters meters, long now) {
    this.store = store;
    this.meters = meters;
    store.scan(
        PREFIX,
        (id, bytes) ->
            networks.put(
                id, new NetworkSync((NetworkSync.Saved) BridgeFormat.read(bytes), meters, now)));
  }

  boolean isEmpty() {
    return networks.isEmpty();
  }

  void restore(Row given, long now) {
    Row row = remember(given, given.arrival(), now);
    network(row.networkId(), now).restore(row);
  }

  /** For a network whose stored rows are no longer read as when they were sent. */
  void replaceWhole(String networkId, long now) {
    network(networkId, now).replaceWhole();
  }

  void finishRestore(long now) {
    for (NetworkSync network : networks.values()) {
      network.finishRestore();
      scheduleIfBehind(network, false, now);
    }
  }

  /** Null takes the row out of its network. */
  void set(String key, @Nullable Row given, long now) {
    Row before = rows.remove(key);
    Row after =
        given == null
            ? null
            : remember(
                given,
                before != null && before.hasSameNodeAs(given) ? before.arrival() : given.arrival(),
                now);
    boolean sameNetwork =
        before != null && after != null && before.networkId().equals(after.networkId());
    if (before != null) {
      change(network(before.networkId(), now), before, sameNetwork ? after : null, now);
    }
    if (after != null && !sameNetwork) {
      change(network(after.networkId(), now), null, after, now);
    }
  }

  /**
   * Keeps a row as it was, though it has changed in a way that is not known, unless it has surely
   * gone to another network. Its network counts as behind, as a restart would not find that row.
   */
  void suspend(String key, String networkId, long now) {
    Row row = rows.get(key);
    if (row != null) {
      set(
          key,
          networkId.equals(Row.NO_NETWORK) || networkId.equals(row.networkId()) ? row : null,
          now);
    }
  }

  /** Sends a network's edits without waiting for more. */
  void flush(String networkId, long now) {
    NetworkSync network = network(networkId, now);
    if (network.isBehind()) {
      save(network);
      schedule.hurry(networkId, now);
    }
  }

  void onAnswer(Answer answer, long now) {
    NetworkSync network = networks.get(answer.networkId());
    if (network != null) {
      network.onAnswer(answer, now);
      save(network);
      scheduleIfBehind(network, false, now);
    }
  }

  /** Gives each network that is due, and not held, its event. */
  void tick(Predicate<String> isHeld, Consumer<NetworkEvent> sink, long now) {
    for (String networkId : List.copyOf(held)) {
      if (!isHeld.test(networkId)) {
        held.remove(networkId);
        scheduleIfBehind(network(networkId, now), false, now);
      }
    }
    long start = System.nanoTime();
    for (String networkId : schedule.due(now)) {
      NetworkSync network = network(networkId, now);
      if (network.isWaitingForOutcome()) {
        // The outcome puts it back.
        schedule.remove(networkId);
      } else if (isHeld.test(networkId)) {
        schedule.remove(networkId);
        held.add(networkId);
      } else if (!network.isBackingOff(now) && System.nanoTime() - start < MAX_TICK_NANOS) {
        schedule.remove(networkId);
        Optional.ofNullable(network.nextEvent(now)).ifPresent(sink);
        save(network);
      }
    }
  }

  boolean isBusy() {
    return !schedule.isEmpty();
  }

  List<Drift> drifts() {
    return rejected.isEmpty()
        ? List.of()
        : List.of(
            new Drift(
                Drift.Reason.REJECTED,
                "The service rejects the whole table of "
                    + Diagnostics.some(List.copyOf(rejected))
                    + ", for the reason in this log."));
  }

  /** All rows of a network share one copy of its id. */
  private Row remember(Row given, long arrival, long now) {
    Row row =
        new Row(
            given.key(),
            network(given.networkId(), now).networkId,
            given.node(),
            given.fault(),
            arrival,
            given.captured());
    rows.put(row.key(), row);
    return row;
  }

  private void change(NetworkSync network, @Nullable Row before, @Nullable Row after, long now) {
    boolean wasBehind = network.isBehind();
    network.change(before, after);
    if (!wasBehind) {
      save(network);
    }
    scheduleIfBehind(network, before == null, now);
  }

  private NetworkSync network(String networkId, long now) {
    return networks.computeIfAbsent(
        networkId, id -> new NetworkSync(NetworkSync.unknown(id), meters, now));
  }

  private void save(NetworkSync network) {
    store.put(PREFIX + network.networkId, BridgeFormat.network(network.saved()));
    if (network.isRejected()) {
      rejected.add(network.networkId);
    } else {
      rejected.remove(network.networkId);
    }
  }

  private void scheduleIfBehind(NetworkSync network, boolean newRow, long now) {
    if (network.isBehind()) {
      schedule.edited(network.networkId, newRow, now);
    }
  }
}
