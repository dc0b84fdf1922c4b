package dev.coppice.history;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.Receipt;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One partition of the receipts topic, which is opened only if a record calls for it. */
final class Receipts implements AutoCloseable {
  private final Cluster cluster;
  private final TopicPartition log;
  private long from;
  private @Nullable PartitionReader reader;
  private boolean stale = true;

  Receipts(Cluster cluster, int partition, long from) {
    this.cluster = cluster;
    this.log = new TopicPartition(cluster.topics().receipts(), partition);
    this.from = from;
  }

  /** The rules version on this event record's receipt, or 1 if it has none. Offsets must rise. */
  int rulesAt(long offset) {
    Receipt receipt = firstFrom(offset);
    return receipt != null && receipt.offset() == offset ? receipt.rulesVersion() : 1;
  }

  /** Where the receipts of the event records from {@code offset} on start. */
  long offsetOf(long offset) {
    firstFrom(offset);
    return reader == null ? from : reader.offset();
  }

  /** Makes the next question wait for the transactions that are open then. */
  void settle() {
    stale = true;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }

  private @Nullable Receipt firstFrom(long offset) {
    // A deployment that only the first release has run lacks the topic.
    if (stale && reader == null && cluster.partitions(log.topic()).isPresent()) {
      from = Math.max(from, cluster.start(log));
      reader = new PartitionReader(cluster, log, from);
    }
    PartitionReader open = reader;
    if (open != null && stale) {
      open.settle();
    }
    stale = false;
    while (open != null && open.peek() != null) {
      Receipt receipt = Receipt.decode(Objects.requireNonNull(open.peek()).value());
      if (receipt != null && receipt.offset() >= offset) {
        return receipt;
      }
      open.take();
    }
    return null;
  }
}
