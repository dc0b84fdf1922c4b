package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.bridge.table.TableStore;
import dev.coppice.network.NetworkEvent;
import dev.coppice.wire.avro.EventParts;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The one task that sees every row and every outcome, and writes the events. Its state is in a
 * store, which commits with those events. What is in memory is rebuilt from it.
 */
final class SyncProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  static final String STORE = "table";

  private static final Duration TICK = Duration.ofMillis(50);

  private final Function<TableStore, Sync> opener;
  private final BridgeMeters meters;
  private final BiFunction<NetworkEvent, Headers, byte[]> encoder;

  /**
   * Made anew at each {@link #init}, since Kafka Streams may wipe the store and revive the task.
   */
  private @Nullable Task task;

  SyncProcessor(
      Function<TableStore, Sync> opener,
      BridgeMeters meters,
      BiFunction<NetworkEvent, Headers, byte[]> encoder) {
    this.opener = opener;
    this.meters = meters;
    this.encoder = encoder;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    task = new Task(context);
    task.tickWhileBusy();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(task).process(record.value());
  }

  @Override
  public void close() {
    if (task != null) {
      task.stopTicking();
      task.sync.close();
      meters.forgetRows();
      task = null;
    }
  }

  private record StreamsStore(KeyValueStore<String, byte[]> store) implements TableStore {
    @Override
    public byte @Nullable [] get(String key) {
      return store.get(key);
    }

    @Override
    public void put(String key, byte @Nullable [] value) {
      store.put(key, value);
    }

    @Override
    public void scan(String prefix, BiConsumer<String, byte[]> visitor) {
      try (KeyValueIterator<String, byte[]> entries =
          store.prefixScan(prefix, new StringSerializer())) {
        entries.forEachRemaining(
            entry -> visitor.accept(entry.key.substring(prefix.length()), entry.value));
      }
    }
  }

  private final class Task {
    private final ProcessorContext<byte[], byte[]> context;
    private final Sync sync;
    private @Nullable Cancellable ticker;

    Task(ProcessorContext<byte[], byte[]> context) {
      this.context = context;
      sync = opener.apply(new StreamsStore(context.getStateStore(STORE)));
    }

    void process(byte[] message) {
      sync.accept(
          message, context.recordMetadata().orElseThrow().offset(), System.currentTimeMillis());
      tickWhileBusy();
    }

    /** Every tick makes Kafka Streams commit, so there are none while nothing waits. */
    void tickWhileBusy() {
      if (!sync.isBusy()) {
        stopTicking();
      } else if (ticker == null) {
        ticker = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
      }
    }

    void stopTicking() {
      if (ticker != null) {
        ticker.cancel();
        ticker = null;
      }
    }

    private void tick(long now) {
      sync.tick(event -> send(event, now), now);
      tickWhileBusy();
    }

    private void send(NetworkEvent event, long time) {
      for (NetworkEvent part : EventParts.split(event)) {
        Headers headers = new RecordHeaders();
        context.forward(
            new Record<>(
                part.networkId().getBytes(UTF_8), encoder.apply(part, headers), time, headers));
      }
    }
  }
}
