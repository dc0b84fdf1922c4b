package dev.coppice.faults;

import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Runs inside an instance, and ends it after a snapshot's chunks are written and before the index
 * that would point to them. Public, since Kafka's producer creates it by name.
 */
public final class SnapshotTrap implements ProducerInterceptor<byte[], byte[]> {
  /** The file, in the instance's folder, that sets the trap. */
  static final String TRIGGER = "die-in-a-snapshot";

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (record.topic().endsWith(".snapshots")
        && record.key() == null
        && Path.of(TRIGGER).toFile().delete()) {
      Runtime.getRuntime().halt(1);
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
