package dev.coppice.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Runs inside an instance, and freezes the broker at the one moment that no outside observer can
 * pick: when a transaction's records are all acknowledged and its commit has not been sent. Public,
 * since Kafka's producer creates it by name.
 */
public final class CommitTrap implements ProducerInterceptor<byte[], byte[]> {
  /** The setting that names a file. Once that holds the broker's pid, the trap is set. */
  static final String TRIGGER = "commit.trap.file";

  private final Set<Integer> flushed = new HashSet<>();
  private Path trigger;
  private int unacknowledged;

  @Override
  public void configure(Map<String, ?> config) {
    trigger = Path.of(config.get(TRIGGER).toString());
  }

  /** The networks store is cached, so its changelog is the last thing that each task writes. */
  @Override
  public synchronized ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    unacknowledged++;
    if (record.topic().endsWith("-networks-changelog")) {
      flushed.add(record.partition());
    } else {
      flushed.clear();
    }
    return record;
  }

  @Override
  public synchronized void onAcknowledgement(RecordMetadata metadata, Exception failure) {
    if (--unacknowledged == 0 && flushed.size() == Rig.PARTITIONS && Files.exists(trigger)) {
      try {
        new ProcessBuilder("sh", "-c", "kill -STOP " + Long.parseLong(Files.readString(trigger)))
            .start()
            .onExit()
            .join();
        Files.delete(trigger);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public void close() {}
}
