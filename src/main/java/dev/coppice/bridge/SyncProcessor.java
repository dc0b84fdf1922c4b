package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.NetworkEvent;
import dev.coppice.wire.avro.EventParts;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The one task that sees every row and every outcome, and writes the events. Rows and each
 * network's progress are in a store, which commits with those events. What is in memory is rebuilt
 * from it.
 */
final class SyncProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  static final String STORE = "table";

  private static final String ROW_PREFIX = "r";
  private static final String NETWORK_PREFIX = "n";
  private static final String TRUNCATION_KEY = "t";
  private static final Duration TICK = Duration.ofMillis(50);

  /** So that the events of many networks do not make one transaction too long. */
  private static final long MOST_TICK_MILLIS = 1_000;

  private final BridgeMeters meters;
  private final BiFunction<NetworkEvent, Headers, byte[]> encoder;

  SyncProcessor(BridgeMeters meters, BiFunction<NetworkEvent, Headers, byte[]> encoder) {
    this.meters = meters;
    this.encoder = encoder;
  }

  /**
   * Made anew at each {@link #init}, since Kafka Streams may wipe the store and revive the task.
   */
  private @Nullable Task task;

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    task = new Task(context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(task).process(BridgeFormat.read(record.value()));
  }

  @Override
  public void close() {
    if (task != null) {
      task.stopTicking();
      meters.forgetRows();
      task = null;
    }
  }

  private final class Task {
    private final ProcessorContext<byte[], byte[]> context;
    private final KeyValueStore<String, byte[]> store;
    private final Map<String, Row> rows = new HashMap<>();
    private final Map<String, NetworkSync> networks = new HashMap<>();
    private final EventSchedule schedule = new EventSchedule();
    private long truncatedAt;
    private @Nullable Cancellable ticker;

    Task(ProcessorContext<byte[], byte[]> context) {
      this.context = context;
      this.store = context.getStateStore(STORE);
      // In key order, so each network comes before its rows.
      try (KeyValueIterator<String, byte[]> entries = store.all()) {
        entries.forEachRemaining(entry -> restore(BridgeFormat.read(entry.value)));
      }
      for (NetworkSync network : networks.values()) {
        network.finishRestore();
        scheduleIfBehind(network, false);
      }
    }

    void process(Object message) {
      if (message instanceof RowChange.Put put) {
        Row row = put.row();
        // A row from before a truncation may come after it, by another partition.
        set(row.key(), row.captured() > 0 && row.captured() < truncatedAt ? null : row);
      } else if (message instanceof RowChange.Delete delete) {
        set(delete.key(), null);
      } else if (message instanceof RowChange.Truncate truncate) {
        truncate(truncate.captured());
      } else if (message instanceof Answer answer) {
        NetworkSync network = networks.get(answer.networkId());
        if (network != null) {
          network.onAnswer(answer, now());
          save(network);
          scheduleIfBehind(network, false);
        }
      }
    }

    void stopTicking() {
      if (ticker != null) {
        ticker.cancel();
        ticker = null;
      }
    }

    private void restore(Object stored) {
      if (stored instanceof NetworkSync.Saved saved) {
        networks.put(saved.networkId(), new NetworkSync(saved, meters, now()));
      } else if (stored instanceof RowChange.Put put) {
        Row row = remember(put.row(), put.row().arrival());
        network(row).restore(row);
      } else if (stored instanceof RowChange.Truncate truncate) {
        truncatedAt = truncate.captured();
      }
    }

    private void set(String key, @Nullable Row given) {
      Row before = rows.remove(key);
      if (before == null && given == null) {
        return;
      }
      Row after =
          given == null
              ? null
              : remember(
                  given,
                  before != null && before.hasSameNodeAs(given)
                      ? before.arrival()
                      : context.recordMetadata().orElseThrow().offset());
      store.put(ROW_PREFIX + key, after == null ? null : BridgeFormat.row(after));
      boolean sameNetwork =
          before != null && after != null && before.networkId().equals(after.networkId());
      if (before != null) {
        change(network(before), before, sameNetwork ? after : null);
      }
      if (after != null && !sameNetwork) {
        change(network(after), null, after);
      }
    }

    /** All rows of a network share one copy of its id. */
    private Row remember(Row given, long arrival) {
      Row row =
          new Row(
              given.key(),
              network(given).networkId,
              given.node(),
              given.fault(),
              arrival,
              given.captured());
      rows.put(row.key(), row);
      return row;
    }

    private void truncate(long captured) {
      truncatedAt = captured;
      store.put(TRUNCATION_KEY, BridgeFormat.truncate(captured));
      rows.values().stream()
          .filter(row -> captured == 0 || row.captured() <= captured)
          .toList()
          .forEach(row -> set(row.key(), null));
    }

    private void change(NetworkSync network, @Nullable Row before, @Nullable Row after) {
      boolean wasBehind = network.isBehind();
      network.change(before, after);
      if (!wasBehind) {
        save(network);
      }
      scheduleIfBehind(network, before == null);
    }

    private NetworkSync network(Row row) {
      return networks.computeIfAbsent(
          row.networkId(), id -> new NetworkSync(NetworkSync.unknown(id), meters, now()));
    }

    private void save(NetworkSync network) {
      store.put(NETWORK_PREFIX + network.networkId, BridgeFormat.network(network.saved()));
    }

    /** Every tick makes Kafka Streams commit, so there are none while nothing is to be sent. */
    private void scheduleIfBehind(NetworkSync network, boolean newRow) {
      if (network.isBehind()) {
        schedule.edited(network.networkId, newRow, now());
        if (ticker == null) {
          ticker = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
        }
      }
    }

    private void tick(long start) {
      for (String networkId : schedule.due(start)) {
        NetworkSync network = Objects.requireNonNull(networks.get(networkId));
        if (network.isWaitingForOutcome()) {
          // The outcome puts it back.
          schedule.remove(networkId);
        } else if (!network.isBackingOff(start) && now() - start < MOST_TICK_MILLIS) {
          schedule.remove(networkId);
          send(network.nextEvent(start), start);
          save(network);
        }
      }
      if (schedule.isEmpty()) {
        stopTicking();
      }
    }

    private void send(@Nullable NetworkEvent event, long time) {
      for (NetworkEvent part : event == null ? List.<NetworkEvent>of() : EventParts.split(event)) {
        Headers headers = new RecordHeaders();
        context.forward(
            new Record<>(
                part.networkId().getBytes(UTF_8), encoder.apply(part, headers), time, headers));
      }
    }
  }

  private static long now() {
    return System.currentTimeMillis();
  }
}
