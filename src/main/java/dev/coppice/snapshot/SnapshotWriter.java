package dev.coppice.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.wire.kafka.Cluster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Writes the snapshots and indexes of one partition. A value counts only once something points to
 * it, and that is written last, so a writer may die at any moment.
 */
public final class SnapshotWriter {
  private static final int CHUNK_BYTES = 512 << 10;

  /** Where the records go: into a task's transaction, or to a command's producer. */
  public interface Sink {
    Future<RecordMetadata> send(String topic, byte @Nullable [] key, byte[] value);
  }

  /** A value on its way to the snapshots topic. */
  public final class Pending {
    private final List<Future<RecordMetadata>> chunks = new ArrayList<>();
    private final int length;
    private final String digest;

    private Pending(byte @Nullable [] key, Compression.Packed value) {
      byte[] packed = value.bytes();
      for (int from = 0; from < packed.length; from += CHUNK_BYTES) {
        chunks.add(
            sink.send(
                cluster.topics().snapshots(),
                key,
                Arrays.copyOfRange(packed, from, Math.min(packed.length, from + CHUNK_BYTES))));
      }
      length = value.length();
      digest = BlobRef.digest(packed);
    }

    public boolean isDone() {
      return chunks.get(chunks.size() - 1).isDone();
    }

    /** Waits for the broker. */
    public BlobRef await() {
      return new BlobRef(
          chunks.stream().map(chunk -> cluster.await(chunk).offset()).toList(), length, digest);
    }
  }

  private final Cluster cluster;
  private final Sink sink;

  public SnapshotWriter(Cluster cluster, Sink sink) {
    this.cluster = cluster;
    this.sink = sink;
  }

  /** A writer outside any transaction. */
  public SnapshotWriter(Cluster cluster, Producer<byte[], byte[]> producer, int partition) {
    this(
        cluster,
        (topic, key, value) -> producer.send(new ProducerRecord<>(topic, partition, key, value)));
  }

  public Pending write(Snapshot snapshot) {
    return new Pending(snapshot.recommendation().networkId().getBytes(UTF_8), snapshot.pack());
  }

  /** An {@link IndexRecord.Whole} must then point to it. */
  public Pending write(PartitionIndex index) {
    return new Pending(null, Compression.deflate(index.encode()));
  }

  public Future<RecordMetadata> write(IndexRecord record) {
    return sink.send(cluster.topics().index(), null, record.encode());
  }

  /**
   * Writes what has changed since the index was last written, and returns its length. If that does
   * not fit one record, it writes nothing and returns empty, and the index must be written whole.
   */
  public OptionalInt writeChanges(PartitionIndex index, long base, int number) {
    Compression.Packed entries = Compression.deflate(index.encodeChanges());
    if (entries.bytes().length > CHUNK_BYTES) {
      return OptionalInt.empty();
    }
    var unused = write(new IndexRecord.Changes(index.events(), base, number, entries));
    return OptionalInt.of(entries.length());
  }
}
