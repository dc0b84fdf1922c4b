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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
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
 * Thread-safe: each caller sends through a {@link Batch} of its own.
 */
@Internal
public final class EventSender implements AutoCloseable {
  private final Cluster cluster;
  private final Serdes serdes;
  private final int partitions;
  private final Producer<byte[], byte[]> producer;

  /** Held while the parts of an event are queued, so that two uploads never interleave. */
  private final Object uploadLock = new Object();

  /** Fails if the topics are missing: a broker that made them itself would let them expire. */
  public EventSender(Cluster cluster, Serdes serdes) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.partitions = DeploymentLayout.partitionsInUse(cluster);
    this.producer = cluster.newProducer();
  }

  /** The partition that holds all of a network's records, in every topic. */
  public int home(String networkId) {
    return Topics.home(networkId, partitions);
  }

  public Batch newBatch() {
    return new Batch();
  }

  /** Drops whatever has not been flushed. */
  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  /** The events of one caller, who learns of their failures and of nobody else's. */
  public final class Batch implements AutoCloseable {
    private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();

    private Batch() {}

    /** Queues an event, or throws the failure of an earlier one. */
    public void send(NetworkEvent event) {
      var unused = send(event, Map.of(), changes -> {});
    }

    /**
     * As {@link #send(NetworkEvent)}, with a receipt for each part.
     *
     * @param headers for every part's record
     * @param progress told how many changes each queued part holds
     */
    public List<Future<RecordMetadata>> send(
        NetworkEvent event, Map<String, String> headers, IntConsumer progress) {
      UnicodeCheck.checkHeader(event);
      List<NetworkEvent> parts = EventParts.split(event, UnicodeCheck::check);
      if (parts.size() == 1) {
        return queue(parts, headers, progress);
      }
      Map<String, String> marked = new HashMap<>(headers);
      marked.put(Topics.UPLOAD_HEADER, UUID.randomUUID().toString());
      synchronized (uploadLock) {
        return queue(parts, marked, progress);
      }
    }

    /** Returns once the broker has acknowledged everything queued, or throws the first failure. */
    @Override
    public void close() {
      producer.flush();
      throwFailure();
    }

    private List<Future<RecordMetadata>> queue(
        List<NetworkEvent> parts, Map<String, String> given, IntConsumer progress) {
      List<Future<RecordMetadata>> receipts = new ArrayList<>();
      for (NetworkEvent part : parts) {
        throwFailure();
        Headers headers = new RecordHeaders();
        given.forEach((name, text) -> headers.add(name, text.getBytes(UTF_8)));
        byte[] value = serdes.events().write(part, headers);
        String networkId = part.networkId();
        receipts.add(
            producer.send(
                new ProducerRecord<>(
                    cluster.topics().events(),
                    home(networkId),
                    networkId.getBytes(UTF_8),
                    value,
                    headers),
                (receipt, error) -> {
                  if (error != null) {
                    failure.compareAndSet(null, explain(networkId, error));
                  }
                }));
        progress.accept(part.changes().size());
      }
      return receipts;
    }

    private void throwFailure() {
      RuntimeException error = failure.getAndSet(null);
      if (error != null) {
        throw error;
      }
    }
  }

  private RuntimeException explain(String networkId, Exception error) {
    return error instanceof RecordTooLargeException
        ? new IllegalArgumentException(
            "One change is too large for a record, and was not sent. Shorten its id or label. Its network is "
                + Text.quote(networkId)
                + ".",
            error)
        : cluster.outage(error);
  }
}
