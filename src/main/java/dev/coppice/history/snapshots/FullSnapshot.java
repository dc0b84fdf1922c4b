package dev.coppice.history.snapshots;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.snapshot.IndexRecord;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Snapshots every network at its latest version, after which the history before can be deleted. A
 * partition has one writer of indexes, so this asks the service if that is running, and does the
 * work itself only if it is not.
 */
public final class FullSnapshot {
  private static final Duration POLL = Duration.ofMillis(100);

  /** A task that starts later may not look far enough back for the first request. */
  private static final Duration ASK_AGAIN = Duration.ofSeconds(5);

  /**
   * What was done.
   *
   * @param failed networks that could not be recomputed
   * @param partitions where each topic may be cut, in the form that kafka-delete-records.sh reads
   */
  public record Result(int version, int networks, List<String> failed, List<Cut> partitions) {}

  /** The records before this offset are no longer needed. */
  public record Cut(String topic, int partition, long offset) {}

  /** The ends of a partition's topics before its snapshots are asked for. */
  private record Before(int partition, Cut rejections, Cut receipts, Cut snapshots, Cut index) {}

  private final DeploymentTopics logs;
  private final Cluster cluster;
  private final Producer<byte[], byte[]> producer;
  private final Map<Integer, Before> waiting = new TreeMap<>();
  private final List<String> failed = new ArrayList<>();
  private final List<Cut> cuts = new ArrayList<>();
  private int networks;

  private FullSnapshot(DeploymentTopics logs, Producer<byte[], byte[]> producer) {
    this.logs = logs;
    this.cluster = logs.cluster();
    this.producer = producer;
  }

  /**
   * Returns once every partition is done.
   *
   * @param patience how long to wait for a running service
   * @param progress also called while it waits
   */
  public static Result take(DeploymentTopics logs, Duration patience, Progress progress) {
    if (!SnapshotReader.hasTopics(logs.cluster(), logs.layout().partitions() - 1)) {
      throw new SetupException(
          "The topic "
              + logs.topics().snapshots()
              + " or "
              + logs.topics().index()
              + " is missing, or lacks partitions. Start this release of the service, which creates them.");
    }
    try (Producer<byte[], byte[]> producer = logs.cluster().newProducer()) {
      return new FullSnapshot(logs, producer).run(patience, progress);
    }
  }

  private Result run(Duration patience, Progress progress) {
    int partitions = logs.layout().partitions();
    IntStream.range(0, partitions).forEach(p -> waiting.put(p, before(p)));
    long start = System.nanoTime();
    for (long askAt = start; !waiting.isEmpty(); ) {
      if (!isServiceRunning()) {
        takeAlone(waiting.values().iterator().next());
      } else if (System.nanoTime() - start > patience.toNanos()) {
        throw new Outage(
            "The service has not made the snapshots of partitions "
                + waiting.keySet()
                + " within "
                + patience.toSeconds()
                + " s. Check that every instance is ready and of this release, or give a longer --timeout. Delete nothing yet.");
      } else if (System.nanoTime() - askAt >= 0) {
        askAt = System.nanoTime() + ASK_AGAIN.toNanos();
        waiting
            .values()
            .forEach(
                before ->
                    cluster.await(
                        writer(before)
                            .write(new IndexRecord.Request(before.snapshots().offset()))));
      } else {
        pause();
      }
      progress.update(partitions - waiting.size(), partitions);
      List.copyOf(waiting.values()).forEach(this::lookForAnswer);
    }
    cuts.sort(Comparator.comparingInt(Cut::partition));
    return new Result(1, networks, failed, cuts);
  }

  private Before before(int partition) {
    Topics topics = logs.topics();
    // An open transaction may hold outcomes of later events than the snapshots will cover.
    Function<String, Cut> stable =
        topic -> new Cut(topic, partition, cluster.stableEnd(new TopicPartition(topic, partition)));
    Function<String, Cut> end =
        topic -> new Cut(topic, partition, cluster.end(new TopicPartition(topic, partition)));
    return new Before(
        partition,
        stable.apply(topics.rejections()),
        stable.apply(topics.receipts()),
        end.apply(topics.snapshots()),
        end.apply(topics.index()));
  }

  private void takeAlone(Before before) {
    OfflineSnapshot snapshot = new OfflineSnapshot(logs, before.partition(), writer(before));
    List<String> left = snapshot.writeSnapshots();
    if (isServiceRunning()) {
      return;
    }
    IndexRecord.Answer answer = snapshot.writeIndex(before.snapshots().offset());
    if (isServiceRunning()) {
      // It may have started from the index before, so it has to be asked after all.
      waiting.put(before.partition(), before(before.partition()));
    } else if (left.isEmpty()) {
      cluster.await(writer(before).write(answer));
      finish(before, answer);
    } else {
      waiting.remove(before.partition());
      networks += answer.networks() - left.size();
      failed.addAll(left);
    }
  }

  private void lookForAnswer(Before before) {
    TopicPartition log = new TopicPartition(logs.topics().index(), before.partition());
    long from = Math.max(cluster.start(log), before.index().offset());
    if (cluster.stableEnd(log) <= from + 1) {
      return;
    }
    try (PartitionReader reader = new PartitionReader(cluster, log, from)) {
      for (ConsumerRecord<byte[], byte[]> record = reader.take();
          record != null;
          record = reader.take()) {
        if (IndexRecord.tryToDecode(record.value()) instanceof IndexRecord.Answer answer
            && answer.floor() >= before.snapshots().offset()) {
          finish(before, answer);
          return;
        }
      }
    }
  }

  private void finish(Before before, IndexRecord.Answer answer) {
    int partition = before.partition();
    waiting.remove(partition);
    networks += answer.networks();
    cuts.add(new Cut(logs.topics().events(), partition, answer.events()));
    cuts.add(new Cut(logs.topics().recommendations(), partition, answer.recommendations()));
    cuts.addAll(
        List.of(before.rejections(), before.receipts(), before.snapshots(), before.index()));
  }

  /** If we may not know, the service is asked, which is never wrong. */
  private boolean isServiceRunning() {
    try {
      return cluster.hasMembers(logs.layout().applicationId());
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException) {
        return true;
      }
      throw e;
    }
  }

  private SnapshotWriter writer(Before before) {
    return new SnapshotWriter(cluster, producer, before.partition());
  }

  private static void pause() {
    try {
      Thread.sleep(POLL.toMillis());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
