package dev.coppice.history.snapshots;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** Snapshots every network at its latest version, after which the history before can be deleted. */
public final class FullSnapshot {
  /**
   * What was done.
   *
   * @param failed networks that could not be recomputed
   * @param partitions where each topic may be cut, in the form that kafka-delete-records.sh reads
   */
  public record Result(int version, int networks, List<String> failed, List<Cut> partitions) {}

  /** The records before this offset are no longer needed. */
  public record Cut(String topic, int partition, long offset) {}

  private FullSnapshot() {}

  public static Result take(DeploymentTopics logs, Progress progress) {
    Snapshotter.checkTopics(logs);
    List<String> failed = new ArrayList<>();
    List<Cut> cuts = new ArrayList<>();
    int networks = 0;
    int partitions = logs.layout().partitions();
    try (SnapshotWriter writer = new SnapshotWriter(logs.cluster())) {
      for (int p = 0; p < partitions; p++) {
        int partition = p;
        // Read first, so that all that lies before them belongs to events which the index will
        // cover.
        List<Cut> ends =
            Stream.of(logs.topics().rejections(), logs.topics().receipts())
                .map(topic -> end(logs, topic, partition))
                .toList();
        long settled = logs.committed(partition);
        try (PartitionIndexer indexer =
            new PartitionIndexer(
                logs,
                partition,
                writer,
                LiveState.NONE,
                () -> progress.update(partition, partitions),
                Runtime.getRuntime().maxMemory() / 4 * 3)) {
          indexer.readToTheEnd();
          List<Cut> derived =
              Stream.of(logs.topics().snapshots(), logs.topics().index())
                  .map(topic -> end(logs, topic, partition))
                  .toList();
          List<String> left = indexer.snapshotAll(settled);
          PartitionIndex index = indexer.index();
          networks += index.entries().size() - left.size();
          failed.addAll(left);
          if (left.isEmpty()) {
            cuts.add(new Cut(logs.topics().events(), partition, index.events()));
            cuts.add(new Cut(logs.topics().recommendations(), partition, index.recommendations()));
            cuts.addAll(ends);
            cuts.addAll(derived);
          }
        }
      }
    }
    return new Result(1, networks, failed, cuts);
  }

  private static Cut end(DeploymentTopics logs, String topic, int partition) {
    return new Cut(
        topic, partition, logs.cluster().stableEnd(new TopicPartition(topic, partition)));
  }
}
