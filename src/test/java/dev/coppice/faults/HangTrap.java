package dev.coppice.faults;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Runs inside an instance, and stops its stream thread for good at its first record. Its consumer
 * goes on sending heartbeats. Public, since Kafka's producer creates it by name.
 */
public final class HangTrap implements ProducerInterceptor<byte[], byte[]> {
  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (Thread.currentThread().getName().contains("StreamThread")) {
      System.out.println("The thread hangs.");
      new CompletableFuture<Void>().join();
    }
    return record;
  }

  @Override
  public void onAcknowledgement(RecordMetadata metadata, Exception failure) {}

  @Override
  public void configure(Map<String, ?> config) {}

  @Override
  public void close() {}
}
