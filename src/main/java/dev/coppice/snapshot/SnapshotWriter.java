package dev.coppice.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.wire.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Writes snapshots and indexes, with no transaction. A value counts only once something points to
 * it, and that is written last, so a writer may die at any moment, and two may overlap.
 */
public final class SnapshotWriter implements AutoCloseable {
  private static final int CHUNK_BYTES = 512 << 10;

  private final Cluster cluster;
  private final Producer<byte[], byte[]> producer;

  public SnapshotWriter(Cluster cluster) {
    this.cluster = cluster;
    this.producer = cluster.newProducer();
  }

  /**
   * Starts writing a value to the snapshots topic. The result waits for the broker.
   *
   * @param key the network's id, or null for an index
   */
  public Supplier<BlobRef> write(int partition, @Nullable String key, byte[] value) {
    byte[] packed = Compression.deflate(value);
    List<Future<RecordMetadata>> chunks = new ArrayList<>();
    for (int from = 0; from < packed.length; from += CHUNK_BYTES) {
      chunks.add(
          producer.send(
              new ProducerRecord<>(
                  cluster.topics().snapshots(),
                  partition,
                  key == null ? null : key.getBytes(UTF_8),
                  Arrays.copyOfRange(packed, from, Math.min(packed.length, from + CHUNK_BYTES)))));
    }
    int bytes = value.length;
    String digest = BlobRef.digest(packed);
    return () ->
        new BlobRef(
            chunks.stream().map(chunk -> cluster.await(chunk).offset()).toList(), bytes, digest);
  }

  /** Writes an index, and then the record that points to it. */
  public BlobRef write(int partition, PartitionIndex index) {
    BlobRef blob = write(partition, null, index.encode()).get();
    cluster.await(
        producer.send(
            new ProducerRecord<>(
                cluster.topics().index(),
                partition,
                null,
                new IndexRef(index.events(), blob).encode())));
    return blob;
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
