package dev.coppice.streams.snapshots;

import dev.coppice.config.Topics;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.LogStarts;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/**
 * Tells each task what has happened to its topics: deletions, retention, and requests from {@code
 * coppice snapshot}. It asks the brokers on the service's watching thread, so that no task waits
 * for them. Only {@link #look} and {@link #close} are for that thread; the rest is thread-safe.
 */
public final class SnapshotWatch implements AutoCloseable {
  /** A snapshot is written again once this share of the topics' retention has passed. */
  private static final int REFRESH_SHARE = 4;

  /** How far back a new task looks for a request that has no answer. */
  private static final long RECENT_OFFSETS = 64;

  static final long NO_REQUEST = -1;

  /**
   * What a task has to know.
   *
   * @param refreshBefore what was written before this time is to be written again
   * @param request the floor of an {@link IndexRecord.Request} that has no answer
   */
  record News(LogStarts starts, long refreshBefore, long request) {}

  private final Cluster cluster;
  private final Serdes serdes;
  private final boolean automatic;
  private final Executor background;
  private final Map<Integer, Object> tasks = new ConcurrentHashMap<>();
  private final Map<Integer, News> news = new ConcurrentHashMap<>();
  private final Map<Integer, Long> read = new HashMap<>();
  private @Nullable PartitionReader reader;

  /**
   * Watches nothing until a task starts.
   *
   * @param automatic whether tasks write snapshots unasked
   * @param background where a task's index is recovered
   */
  public SnapshotWatch(Cluster cluster, Serdes serdes, boolean automatic, Executor background) {
    this.cluster = cluster;
    this.serdes = serdes;
    this.automatic = automatic;
    this.background = background;
  }

  /** Call every few seconds. Throws an {@link Outage} if Kafka does not answer. */
  public void look() {
    news.keySet().retainAll(tasks.keySet());
    read.keySet().retainAll(tasks.keySet());
    if (tasks.isEmpty() || !SnapshotReader.hasTopics(cluster, Collections.max(tasks.keySet()))) {
      return;
    }
    long refreshBefore = refreshBefore();
    for (int partition : tasks.keySet()) {
      LogStarts starts = LogStarts.of(cluster, partition, true);
      News before = news.get(partition);
      news.put(
          partition,
          new News(
              starts,
              refreshBefore,
              request(partition, starts, before == null ? NO_REQUEST : before.request())));
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }

  Cluster cluster() {
    return cluster;
  }

  Serdes serdes() {
    return serdes;
  }

  boolean isAutomatic() {
    return automatic;
  }

  <T> Future<T> inBackground(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    background.execute(task);
    return task;
  }

  void started(int partition, Object task) {
    tasks.put(partition, task);
  }

  void stopped(int partition, Object task) {
    tasks.remove(partition, task);
  }

  @Nullable News news(int partition) {
    return news.get(partition);
  }

  private long request(int partition, LogStarts starts, long known) {
    TopicPartition log = new TopicPartition(cluster.topics().index(), partition);
    long end = cluster.stableEnd(log);
    long from = Math.max(starts.index(), read.getOrDefault(partition, end - RECENT_OFFSETS));
    long floor = known;
    if (from < end) {
      PartitionReader open = reader != null ? reader : new PartitionReader(cluster, log, from);
      reader = open;
      open.moveTo(log, from, end);
      for (ConsumerRecord<byte[], byte[]> record = open.take();
          record != null;
          record = open.take()) {
        IndexRecord found = IndexRecord.tryToDecode(record.value());
        if (found instanceof IndexRecord.Request request) {
          floor = Math.max(floor, request.floor());
        } else if (found instanceof IndexRecord.Answer answer && answer.floor() >= floor) {
          floor = NO_REQUEST;
        }
      }
    }
    read.put(partition, end);
    // No snapshot could ever lie at a floor beyond the end.
    return floor == known
            || floor <= cluster.end(new TopicPartition(cluster.topics().snapshots(), partition))
        ? floor
        : known;
  }

  private long refreshBefore() {
    Topics topics = cluster.topics();
    return Stream.of(topics.events(), topics.recommendations(), topics.snapshots(), topics.index())
        .mapToLong(
            topic ->
                Long.parseLong(
                    cluster.topicConfig(topic).getOrDefault(TopicConfig.RETENTION_MS_CONFIG, "-1")))
        .filter(millis -> millis > 0)
        .map(millis -> System.currentTimeMillis() - millis / REFRESH_SHARE)
        .max()
        .orElse(0);
  }
}
