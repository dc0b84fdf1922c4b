package dev.coppice.streams.intake;

import dev.coppice.config.Daemons;
import dev.coppice.ledger.Ledger;
import dev.coppice.ledger.LogRecord;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.Outage;
import dev.coppice.wire.serde.TopicSerde;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Asks the registry for events' schemas on threads of its own, so that a stream thread never has
 * to. Thread-safe, though each partition is one thread's at a time.
 */
public final class SchemaLookups implements AutoCloseable {
  /**
   * One question to the registry. Its answer is the refusal if there is no such schema.
   *
   * @param lastOffset that answer holds for the records up to here, which were in the log before it
   */
  private record Lookup(Object schemaId, long lastOffset, Future<Optional<Refusal>> answer) {}

  private final TopicSerde<NetworkEvent> serde;
  private final RegistryRetry retry;
  private final int partitions;
  private final Map<Integer, Lookup> latest = new ConcurrentHashMap<>();
  private final Map<Integer, NavigableMap<Long, Refusal>> unknown = new ConcurrentHashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> Daemons.thread("coppice-schema", task));

  public SchemaLookups(TopicSerde<NetworkEvent> serde, RegistryRetry retry, int partitions) {
    this.serde = serde;
    this.retry = retry;
    this.partitions = partitions;
  }

  /**
   * Whether a task can settle the record without the registry. If not, the registry is being asked.
   *
   * @param lastOffset of the records that were fetched with this one
   * @param deadline on {@link System#nanoTime}, until which to wait for the answer
   */
  boolean isReady(ConsumerRecord<byte[], byte[]> record, long lastOffset, long deadline) {
    byte[] value = record.value();
    Object id = value == null ? null : serde.unknownSchema(value, record.headers());
    if (id == null || !Ledger.decodes(LogRecord.of(record), partitions)) {
      return true;
    }
    Lookup lookup = latest.get(record.partition());
    if (lookup == null || !lookup.schemaId().equals(id) || lookup.lastOffset() < record.offset()) {
      cancel(record.partition());
      Headers headers = new RecordHeaders(record.headers().toArray());
      lookup = new Lookup(id, lastOffset, threads.submit(() -> ask(value, headers)));
      latest.put(record.partition(), lookup);
    }
    try {
      lookup
          .answer()
          .get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
          .ifPresent(
              refusal ->
                  unknown
                      .computeIfAbsent(record.partition(), p -> new ConcurrentSkipListMap<>())
                      .put(record.offset(), refusal));
      return true;
    } catch (TimeoutException | CancellationException waiting) {
      return false;
    } catch (ExecutionException e) {
      // The task meets the same fault, and reports it. An outage ends a lookup only as the service
      // stops.
      return !(e.getCause() instanceof Outage);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  boolean isAnswered(int partition) {
    Lookup lookup = latest.get(partition);
    return lookup == null || lookup.answer().isDone();
  }

  /**
   * The refusal of a record whose schema the registry lacked when the record was fetched, or null.
   */
  public @Nullable Refusal unknownAt(int partition, long offset) {
    NavigableMap<Long, Refusal> refusals = unknown.get(partition);
    if (refusals == null || refusals.isEmpty()) {
      return null;
    }
    refusals.headMap(offset).clear();
    return refusals.remove(offset);
  }

  /** Stops asking on behalf of a partition. */
  void cancel(int partition) {
    Lookup lookup = latest.remove(partition);
    if (lookup != null) {
      lookup.answer().cancel(true);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private Optional<Refusal> ask(byte[] value, Headers headers) {
    try {
      retry.persist(() -> serde.read(value, headers));
      return Optional.empty();
    } catch (Refusal refusal) {
      return Optional.of(refusal).filter(r -> r.reason() == Reason.UNKNOWN_SCHEMA);
    }
  }
}
