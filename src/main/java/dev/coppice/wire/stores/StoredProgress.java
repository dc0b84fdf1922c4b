package dev.coppice.wire.stores;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.PartitionReader;
import java.util.Arrays;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads from a stopped service's changelogs how much of a partition's events it still needs. */
public final class StoredProgress {
  private static final long FIRST_WINDOW = 1024;

  private StoredProgress() {}

  /** The offset of the first event record that the service has not settled. */
  public static long nextEvent(Cluster cluster, DeploymentLayout layout, int partition) {
    TopicPartition log = new TopicPartition(layout.changelog(StoreFormat.NETWORKS), partition);
    long start = cluster.start(log);
    long end = cluster.end(log);
    long[] next = {0};
    for (long from = end, window = FIRST_WINDOW; next[0] == 0 && from > start; window *= 8) {
      from = Math.max(start, end - window);
      read(
          cluster,
          log,
          from,
          record -> {
            if (Arrays.equals(record.key(), StoreFormat.PROGRESS_KEY.get())
                && record.value() != null) {
              next[0] = StoreFormat.decodeProgress(record.value()).offset() + 1;
            }
          });
    }
    return next[0];
  }

  /** The offset of the first part that waits for the rest of its event, if any does. */
  public static OptionalLong firstWaitingPart(
      Cluster cluster, DeploymentLayout layout, int partition) {
    TopicPartition log = new TopicPartition(layout.changelog(StoreFormat.PARTS), partition);
    Set<Long> waiting = new HashSet<>();
    read(
        cluster,
        log,
        cluster.start(log),
        record -> {
          if (record.value() == null) {
            waiting.remove(StoreFormat.partOffset(record.key()));
          } else {
            waiting.add(StoreFormat.partOffset(record.key()));
          }
        });
    return waiting.stream().mapToLong(Long::longValue).min();
  }

  private static void read(
      Cluster cluster,
      TopicPartition log,
      long from,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    try (PartitionReader reader = new PartitionReader(cluster, log, from)) {
      reader.settle();
      for (ConsumerRecord<byte[], byte[]> record = reader.take();
          record != null;
          record = reader.take()) {
        each.accept(record);
      }
    }
  }
}
