package dev.coppice.history;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.Receipt;
import java.util.Objects;
import java.util.OptionalInt;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One partition of the receipts topic, which is opened only if a record calls for it. */
final class Receipts implements AutoCloseable {
  private final Cluster cluster;
  private final TopicPartition log;
  private long from;
  private @Nullable PartitionReader reader;
  private boolean stale = true;

  /** Whether receipts have been deleted, and none of those that remain has been reached yet. */
  private boolean lost;

  Receipts(Cluster cluster, int partition, long from) {
    this.cluster = cluster;
    this.log = new TopicPartition(cluster.topics().receipts(), partition);
    this.from = from;
  }

  /**
   * The rules version on this event record's receipt, or empty if it has none. Offsets must rise.
   */
  OptionalInt rulesAt(long offset) {
    Receipt receipt = firstFrom(offset);
    return receipt != null && receipt.offset() == offset
        ? OptionalInt.of(receipt.rulesVersion())
        : OptionalInt.empty();
  }

  /** Whether the record last asked about may have had a receipt that is now deleted. */
  boolean mayBeLost() {
    return lost;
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
      long start = cluster.start(log);
      lost = start > from;
      from = Math.max(from, start);
      reader = new PartitionReader(cluster, log, from);
    }
    PartitionReader open = reader;
    if (open != null && stale) {
      open.settle();
    }
    stale = false;
    while (open != null && open.peek() != null) {
      Receipt receipt = Receipt.decode(Objects.requireNonNull(open.peek()).value());
      lost &= receipt == null || receipt.offset() > offset;
      if (receipt != null && receipt.offset() >= offset) {
        return receipt;
      }
      open.take();
    }
    return null;
  }
}
