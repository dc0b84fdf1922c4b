package dev.coppice.web.cache;

import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.model.Refusal;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.wire.avro.RecommendationCodec;
import dev.coppice.wire.avro.RejectionCodec;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.serde.HistoryValues;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a {@link NetworkCatalog} level with the committed outcomes. It starts from each partition's
 * last index, and reads on the thread that asks, so it costs nothing while nobody does.
 * Thread-safe.
 */
public final class CatalogFeed {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogFeed.class);

  /**
   * How far back rejections are listed in each partition, and how far behind the feed may read on
   * from.
   */
  private static final long RECENT_OFFSETS = 10_000;

  private final FairLock turns = new FairLock();
  private final ViewConnection connection;
  private final long budgetBytes;

  /**
   * The next offsets to read. They outlive the readers, so a pause or an outage repeats no work.
   */
  private final Map<TopicPartition, Long> offsets = new HashMap<>();

  private final Set<TopicPartition> unfinished = new HashSet<>();
  private NetworkCatalog catalog;
  private @Nullable PartitionReader reader;
  private long levelAt = System.nanoTime();

  CatalogFeed(ViewConnection connection, long budgetBytes) {
    this.connection = connection;
    this.budgetBytes = budgetBytes;
    catalog = new NetworkCatalog(budgetBytes);
  }

  /** Asks a catalog that has every outcome committed before this call. */
  public <T> T ask(Deadline deadline, Function<NetworkCatalog, T> question) {
    long askedAt = System.nanoTime();
    return turns.take(
        deadline,
        () -> {
          // Requests that queued up together share one round trip to the broker.
          if (levelAt - askedAt <= 0) {
            catchUp(deadline);
          }
          return question.apply(catalog);
        });
  }

  void disconnect() {
    turns.ifFree(this::closeReader);
  }

  private void catchUp(Deadline deadline) {
    long startedAt = System.nanoTime();
    DeploymentTopics logs = connection.logs();
    List<TopicPartition> all =
        Stream.of(logs.topics().recommendations(), logs.topics().rejections())
            .flatMap(
                topic ->
                    IntStream.range(0, logs.layout().partitions())
                        .mapToObj(p -> new TopicPartition(topic, p)))
            .toList();
    Map<TopicPartition, Long> ends =
        logs.cluster().offsets(all, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    try {
      for (TopicPartition log : all) {
        long end = ends.getOrDefault(log, 0L);
        if (unfinished.add(log)
            && (!offsets.containsKey(log) || end - offsets.get(log) > RECENT_OFFSETS)) {
          offsets.merge(log, skipAhead(logs, log, end), Math::max);
        }
        read(logs, log, end, deadline);
        unfinished.remove(log);
      }
    } catch (RuntimeException e) {
      closeReader();
      unfinished.removeIf(log -> !offsets.containsKey(log));
      if (e instanceof RecordsDeleted) {
        offsets.clear();
        unfinished.clear();
        catalog = new NetworkCatalog(budgetBytes);
      }
      throw e;
    }
    levelAt = startedAt;
  }

  /** Takes in the last index, and returns the offset to read on from. */
  private long skipAhead(DeploymentTopics logs, TopicPartition log, long end) {
    long start = logs.cluster().start(log);
    if (log.topic().equals(logs.topics().rejections())) {
      return Math.max(start, end - RECENT_OFFSETS);
    }
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), log.partition())) {
      PartitionIndex index = snapshots.latest();
      if (index == null
          || index.recommendations() <= offsets.getOrDefault(log, 0L)
          || index.recommendations() < start
          || index.recommendations() > logs.cluster().end(log)) {
        return start;
      }
      index.entries().stream().filter(entry -> !entry.isUncertain()).forEach(catalog::add);
      return index.recommendations();
    }
  }

  private void read(DeploymentTopics logs, TopicPartition log, long end, Deadline deadline) {
    long from = offsets.getOrDefault(log, 0L);
    if (from >= end) {
      return;
    }
    PartitionReader open = reader != null ? reader : new PartitionReader(logs.cluster(), log, from);
    reader = open;
    open.moveTo(log, from, end);
    for (ConsumerRecord<byte[], byte[]> record = open.take();
        record != null;
        record = open.take()) {
      take(logs, record);
      offsets.put(log, record.offset() + 1);
      if (deadline.hasPassed()) {
        throw new HttpProblem(
            HttpProblem.Kind.STILL_READING,
            "Reading the outcomes, with "
                + (end - record.offset())
                + " records of "
                + log
                + " to go. Ask again to carry on.");
      }
    }
    offsets.put(log, end);
  }

  private void take(DeploymentTopics logs, ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.topic().equals(logs.topics().rejections())) {
        catalog
            .rejections()
            .add(
                HistoryValues.readOutcome(
                    logs.serdes().rejections(), RejectionCodec.INSTANCE, record));
      } else {
        catalog.add(
            NetworkSummary.of(
                HistoryValues.readOutcome(
                    logs.serdes().recommendations(), RecommendationCodec.INSTANCE, record)));
      }
    } catch (Refusal foreign) {
      LOG.warn(
          "Offset {} of {}-{} is no outcome, so views leave it out.",
          record.offset(),
          record.topic(),
          record.partition());
    }
  }

  private void closeReader() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
