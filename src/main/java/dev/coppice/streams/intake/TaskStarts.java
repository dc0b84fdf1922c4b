package dev.coppice.streams.intake;

import dev.coppice.config.Daemons;
import dev.coppice.config.SetupException;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where each task starts by its own stored progress. The group's offset is only a copy of that,
 * which anyone may move. Also notices a task that keeps starting at the same place. Thread-safe.
 */
public final class TaskStarts {
  private static final Logger LOG = LoggerFactory.getLogger(TaskStarts.class);

  /** The record that a task began with, and how many times running. */
  private record Attempts(long offset, int count) {}

  private final Cluster cluster;
  private final long transactionMillis;
  private final Map<Integer, Long> unchecked = new ConcurrentHashMap<>();
  private final Map<Integer, Long> reached = new ConcurrentHashMap<>();
  private final Map<Integer, Attempts> attempts = new ConcurrentHashMap<>();

  public TaskStarts(Cluster cluster, long transactionMillis) {
    this.cluster = cluster;
    this.transactionMillis = transactionMillis;
  }

  /** A task has opened its stores, and needs the records from {@code next} on. */
  public void started(int partition, long next) {
    if (next == 0) {
      LostState.checkNoOutcomes(cluster, partition);
    }
    unchecked.put(partition, next);
  }

  /**
   * A task is about to settle its first record since it started. If its work from there has been
   * rolled back more than once, this returns the last offset that it had reached, and otherwise -1.
   */
  public long first(int partition, long offset) {
    Long next = unchecked.remove(partition);
    if (next != null && offset > next && cluster.hasRecord(events(partition), next, offset)) {
      // With group.protocol=streams, Kafka Streams makes its own consumer, which nothing can move
      // back.
      throw new SetupException(
          "The group's offset in "
              + events(partition)
              + " was moved past events that have no outcome. Stop all instances, and move it back with: kafka-consumer-groups.sh --reset-offsets --topic "
              + cluster.topics().events()
              + ":"
              + partition
              + " --to-offset "
              + next
              + " --execute");
    }
    int count =
        attempts
            .merge(
                partition,
                new Attempts(offset, 1),
                (old, now) -> old.offset() == offset ? new Attempts(offset, old.count() + 1) : now)
            .count();
    if (count > 2) {
      LOG.warn(
          "This is attempt {} at offset {} of {}, as the others were rolled back. If the event needs more than transaction.timeout.ms ({}) to commit, raise that setting.",
          count,
          offset,
          events(partition),
          transactionMillis);
    }
    return count > 2 ? reached.getOrDefault(partition, offset) : -1;
  }

  /** One record kept its task busy for this long. */
  public void took(int partition, long offset, long nanos) {
    reached.put(partition, offset);
    if (nanos / 1_000_000 > transactionMillis) {
      LOG.warn(
          "Offset {} of {} took {} ms, so it cannot commit within transaction.timeout.ms ({}) and will be tried again. Raise that setting.",
          offset,
          events(partition),
          nanos / 1_000_000,
          transactionMillis);
    }
  }

  /** Moves the consumer back to where its tasks have just started, if it is past that. */
  void rewind(Consumer<?, ?> consumer) {
    if (unchecked.isEmpty()) {
      return;
    }
    for (TopicPartition log : consumer.assignment()) {
      Long next = unchecked.get(log.partition());
      if (next != null) {
        long position = consumer.position(log);
        if (position > next) {
          rewind(consumer, log, next, position);
        }
        unchecked.remove(log.partition());
      }
    }
  }

  private void rewind(Consumer<?, ?> consumer, TopicPartition log, long next, long position) {
    // Usually the gap holds only the markers of transactions, and going back costs nothing.
    consumer.seek(log, next);
    Daemons.thread("coppice-offsets", () -> report(log, next, position)).start();
  }

  private void report(TopicPartition log, long next, long position) {
    try {
      long start = cluster.start(log);
      if (start > next + 1) {
        LOG.error(
            "Offsets {} to {} of {} were deleted before the service reached them. Any events among them must be sent again.",
            next,
            start - 1,
            log);
      } else if (cluster.hasRecord(log, next, position)) {
        LOG.warn(
            "The group's offset in {} was moved to {}, past events that have no outcome. The service goes back to {} for them.",
            log,
            position,
            next);
      }
    } catch (Outage | KafkaException e) {
      LOG.debug("Cannot tell what lay before offset {} of {}. {}", position, log, e.getMessage());
    }
  }

  private TopicPartition events(int partition) {
    return new TopicPartition(cluster.topics().events(), partition);
  }
}
