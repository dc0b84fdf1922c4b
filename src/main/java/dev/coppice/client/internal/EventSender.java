package dev.coppice.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.network.Internal;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Text;
import dev.coppice.wire.avro.EventParts;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Writes events to their networks' own partitions, in order and in parts where need be.
 * Thread-safe.
 */
@Internal
public final class EventSender implements AutoCloseable {
  private final Cluster cluster;
  private final Serdes serdes;
  private final int partitions;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** Fails if the topics are missing: a broker that made them itself would let them expire. */
  public EventSender(Cluster cluster, Serdes serdes) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.partitions = DeploymentLayout.partitionsInUse(cluster);
    this.producer = cluster.newProducer();
  }

  public int home(String networkId) {
    return Topics.home(networkId, partitions);
  }

  /**
   * Queues an event, or throws the failure of an earlier one.
   *
   * @param progress told how many changes each queued part holds
   */
  public List<Future<RecordMetadata>> send(NetworkEvent event, IntConsumer progress) {
    checkEncodable(event);
    List<Future<RecordMetadata>> receipts = new ArrayList<>();
    for (NetworkEvent part : EventParts.split(event)) {
      throwFailure();
      Headers headers = new RecordHeaders();
      byte[] value = serdes.events().write(part, headers);
      receipts.add(
          producer.send(
              new ProducerRecord<>(
                  cluster.topics().events(),
                  home(event.networkId()),
                  event.networkId().getBytes(UTF_8),
                  value,
                  headers),
              (receipt, error) -> failure.compareAndSet(null, error)));
      progress.accept(part.changes().size());
    }
    return receipts;
  }

  /** Returns once the broker has acknowledged everything queued. */
  public void flush() {
    producer.flush();
    throwFailure();
  }

  /** Drops whatever has not been flushed. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private void throwFailure() {
    Exception error = failure.get() == null ? null : failure.getAndSet(null);
    if (error instanceof RecordTooLargeException) {
      throw new IllegalArgumentException(
          "One change is too large for a record, and was not sent. Shorten its id or label.",
          error);
    } else if (error != null) {
      throw cluster.outage(error);
    }
  }

  /** UTF-8 would turn a lone surrogate into '?', and so into another node's id. */
  private static void checkEncodable(NetworkEvent event) {
    checkEncodable(event.networkId());
    event
        .changes()
        .forEach(
            change -> {
              checkEncodable(change.nodeId());
              checkEncodable(change.parentId());
            });
  }

  private static void checkEncodable(@Nullable String id) {
    if (id != null && Text.utf8Length(id) < 0) {
      throw new IllegalArgumentException(
          "The id "
              + Text.quote(id)
              + " is not valid Unicode, so the event was not sent. Correct the id.");
    }
  }
}
