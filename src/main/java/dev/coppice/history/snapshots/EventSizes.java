package dev.coppice.history.snapshots;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Limits;
import dev.coppice.snapshot.RecommendationScan;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures each accepted event in the log, in step with the recommendations and without decoding.
 */
final class EventSizes implements AutoCloseable {
  /** So many networks with records that have led to no version yet are kept. */
  private static final int MOST_OPEN = 10_000;

  /** The bytes of a network's records since its last version, and where the first of them lies. */
  record Size(long bytes, long offset) {}

  private final Cluster cluster;
  private final TopicPartition log;
  private final PartitionReader reader;
  private final Map<String, Size> open = new HashMap<>();

  EventSizes(Cluster cluster, int partition, long from) {
    this.cluster = cluster;
    log = new TopicPartition(cluster.topics().events(), partition);
    reader = new PartitionReader(cluster, log, Math.max(from, cluster.start(log)));
  }

  Size of(RecommendationScan.Found found) {
    Recommendation r = found.recommendation();
    if (r.sourceOffset() >= reader.knownEnd()) {
      reader.settle();
    }
    if (open.size() > MOST_OPEN) {
      open.clear();
    }
    try {
      while (reader.sought() <= r.sourceOffset()
          && reader.peek() != null
          && reader.offset() <= r.sourceOffset()) {
        ConsumerRecord<byte[], byte[]> record = Objects.requireNonNull(reader.take());
        byte[] key = record.key();
        String networkId =
            record.offset() == r.sourceOffset() || key == null || key.length > Limits.ID_BYTES
                ? r.networkId()
                : new String(key, UTF_8);
        open.merge(
            networkId,
            new Size(Math.max(0, record.serializedValueSize()), record.offset()),
            (first, next) -> new Size(first.bytes() + next.bytes(), first.offset()));
      }
    } catch (RecordsDeleted gone) {
      reader.seek(cluster.start(log));
    }
    Size size =
        Objects.requireNonNullElse(open.remove(r.networkId()), new Size(0, r.sourceOffset()));
    return new Size(
        size.bytes(),
        found.parts().stream().mapToLong(PartPlace::offset).min().orElse(size.offset()));
  }

  @Override
  public void close() {
    reader.close();
  }
}
