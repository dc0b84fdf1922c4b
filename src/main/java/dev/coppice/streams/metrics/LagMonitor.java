package dev.coppice.streams.metrics;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * How far the committed offsets trail the events. It asks the brokers, since the consumer's own
 * figure stands still whenever processing does.
 */
public final class LagMonitor {
  private final Cluster cluster;
  private final DeploymentLayout layout;
  private volatile double records = Double.NaN;

  public LagMonitor(Cluster cluster, DeploymentLayout layout) {
    this.cluster = cluster;
    this.layout = layout;
  }

  /** As of the last {@link #measure}, and not a number if that failed. */
  public double records() {
    return records;
  }

  /** Throws an {@link dev.coppice.wire.Outage} if Kafka does not answer. */
  public void measure() {
    double measured = Double.NaN;
    try {
      // The ends come first, so that events which arrive between the two calls do not count.
      Map<TopicPartition, ListOffsetsResultInfo> ends =
          cluster.await(
              cluster
                  .admin()
                  .listOffsets(latest(), new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
                  .all());
      Map<TopicPartition, OffsetAndMetadata> committed =
          cluster.await(
              cluster
                  .admin()
                  .listConsumerGroupOffsets(layout.applicationId())
                  .partitionsToOffsetAndMetadata());
      long sum = 0;
      for (Map.Entry<TopicPartition, ListOffsetsResultInfo> end : ends.entrySet()) {
        OffsetAndMetadata done = committed.get(end.getKey());
        sum += Math.max(0, end.getValue().offset() - (done == null ? 0 : done.offset()));
      }
      measured = (double) sum;
    } finally {
      records = measured;
    }
  }

  private Map<TopicPartition, OffsetSpec> latest() {
    return IntStream.range(0, layout.partitions())
        .mapToObj(partition -> new TopicPartition(cluster.topics().events(), partition))
        .collect(Collectors.toMap(log -> log, log -> OffsetSpec.latest()));
  }
}
