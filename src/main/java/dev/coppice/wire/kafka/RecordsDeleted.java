package dev.coppice.wire.kafka;

import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** An offset that was asked for is not in the log, as its start has been deleted. */
public final class RecordsDeleted extends KafkaException {
  private static final long serialVersionUID = 1;

  private final TopicPartition partition;
  private final long offset;

  public RecordsDeleted(TopicPartition partition, long offset) {
    super("offset " + offset + " of " + partition + " has been deleted");
    this.partition = partition;
    this.offset = offset;
  }

  public TopicPartition partition() {
    return partition;
  }

  public long offset() {
    return offset;
  }
}
