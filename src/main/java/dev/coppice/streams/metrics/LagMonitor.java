package dev.coppice.streams.metrics;

import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * How far each partition trails its events, in records and in time. It asks the brokers, since the
 * consumer's own figure stands still whenever processing does.
 */
public final class LagMonitor {
  /** One partition's figures. Both are not a number while Kafka does not answer. */
  private record Lag(double records, double seconds) {
    static final Lag UNKNOWN = new Lag(Double.NaN, Double.NaN);
    static final Lag NONE = new Lag(0, 0);
  }

  private final Cluster cluster;
  private final DeploymentLayout layout;
  private final List<TopicPartition> logs;

  private final Map<TopicPartition, Lag> lags = new ConcurrentHashMap<>();
  private final FirstRecords firstRecords;

  public LagMonitor(Cluster cluster, DeploymentLayout layout, ServiceMeters meters) {
    this.cluster = cluster;
    this.layout = layout;
    logs =
        IntStream.range(0, layout.partitions())
            .mapToObj(p -> new TopicPartition(cluster.topics().events(), p))
            .toList();

    firstRecords = new FirstRecords(cluster);
    meters.gauge(
        "coppice.lag.records",
        "Offsets of events without a committed outcome, in all partitions",
        () -> logs.stream().mapToDouble(log -> of(log).records()).sum());
    for (TopicPartition log : logs) {
      meters.gauge(
          "coppice.partition.lag.records",
          "Offsets of events without a committed outcome",
          log.partition(),
          () -> of(log).records());
      meters.gauge(
          "coppice.partition.lag.seconds",
          "Age of the oldest event without a committed outcome",
          log.partition(),
          () -> of(log).seconds());
    }
  }

  /** Throws an {@link Outage} if Kafka does not answer. */
  public void measure() {
    try {
      // The ends come first, so that events which arrive between the calls do not count.
      Map<TopicPartition, Long> ends =
          cluster.offsets(logs, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);

      Map<TopicPartition, Long> starts =
          cluster.offsets(logs, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
      Map<TopicPartition, OffsetAndMetadata> committed =
          cluster.await(
              cluster
                  .admin()
                  .listConsumerGroupOffsets(layout.applicationId())
                  .partitionsToOffsetAndMetadata());
      for (TopicPartition log : logs) {
        OffsetAndMetadata done = committed.get(log);
        long from = Math.max(starts.getOrDefault(log, 0L), done == null ? 0 : done.offset());
        long end = ends.getOrDefault(log, 0L);
        lags.put(log, from < end ? behind(log, from, end) : Lag.NONE);
      }
    } catch (RuntimeException e) {
      lags.clear();
      throw e instanceof KafkaException ? cluster.outage(e) : e;
    }
  }

  private Lag behind(TopicPartition log, long from, long end) {
    OptionalLong oldest = firstRecords.timestamp(log, from, end);
    return oldest.isEmpty()
        ? Lag.NONE
        : new Lag(
            (double) (end - from),
            (double) Math.max(0, System.currentTimeMillis() - oldest.getAsLong()) / 1000);
  }

  private Lag of(TopicPartition log) {
    return lags.getOrDefault(log, Lag.UNKNOWN);
  }
}
