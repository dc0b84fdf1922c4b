package dev.coppice.streams.snapshots;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Tells a task where the record that it has just forwarded will lie, which Kafka Streams does not.
 * Each thread sees its own records.
 */
public final class SentRecords {
  @SuppressWarnings("ThreadLocalUsage") // One process may run several services.
  private final ThreadLocal<@Nullable Future<RecordMetadata>> last = new ThreadLocal<>();

  /** A producer for Kafka Streams, which sends on the thread that forwards. */
  public Producer<byte[], byte[]> producer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()) {
      @Override
      public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, Callback callback) {
        Future<RecordMetadata> receipt = super.send(record, callback);
        sent(receipt);
        return receipt;
      }
    };
  }

  public void sent(Future<RecordMetadata> receipt) {
    last.set(receipt);
  }

  /** Forwards one record, and returns the broker's receipt for it. */
  public Future<RecordMetadata> receiptOf(Runnable forward) {
    last.set(null);
    forward.run();
    Future<RecordMetadata> receipt = last.get();
    // Kafka Streams keeps some failures of a send to itself, until the next one.
    return receipt != null
        ? receipt
        : CompletableFuture.failedFuture(new KafkaException("a record was not sent"));
  }
}
