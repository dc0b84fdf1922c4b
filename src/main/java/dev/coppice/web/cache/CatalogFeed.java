package dev.coppice.web.cache;

import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.Rejection;
import dev.coppice.snapshot.PartitionIndex;
import dev.coppice.snapshot.SnapshotReader;
import dev.coppice.web.http.Deadline;
import dev.coppice.web.http.HttpProblem;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.RecordsDeleted;
import dev.coppice.wire.outcomes.OutcomeReader;
import dev.coppice.wire.outcomes.Published;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link NetworkCatalog} level with the committed outcomes. It starts from each partition's
 * last index, and reads on the thread that asks, so it costs nothing while nobody does.
 * Thread-safe.
 */
public final class CatalogFeed {

  /**
   * How far back rejections are listed in each partition, and how far behind the feed may read on
   * from.
   */
  private static final long RECENT_OFFSETS = 10_000;

  private final FairLock turns = new FairLock();
  private final ViewConnection connection;

  /**
   * The next offsets to read. They outlive the readers, so a pause or an outage repeats no work.
   */
  private final Map<TopicPartition, Long> offsets = new HashMap<>();

  private final Set<TopicPartition> unfinished = new HashSet<>();

  /** The partitions whose networks are not all known, until an index lists them. */
  private final Set<TopicPartition> incomplete = new HashSet<>();

  private final NetworkCatalog catalog;
  private @Nullable OutcomeReader reader;
  private long levelAt = System.nanoTime();

  CatalogFeed(ViewConnection connection, long budgetBytes) {
    this.connection = connection;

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
            && (!offsets.containsKey(log)
                || end - offsets.get(log) > RECENT_OFFSETS
                || incomplete.contains(log))) {
          skipAhead(logs, log, end);
        }
        try {
          read(logs, log, end, deadline);
        } catch (RecordsDeleted gone) {
          skipAhead(logs, log, end);
          read(logs, log, end, deadline);
        }
        unfinished.remove(log);
      }
    } catch (RuntimeException e) {
      closeReader();
      unfinished.removeIf(log -> !offsets.containsKey(log));
      throw e;
    }
    catalog.setIncomplete(!incomplete.isEmpty());
    levelAt = startedAt;
  }

  /** Takes in the last index, and moves past what that covers or has been deleted. */
  private void skipAhead(DeploymentTopics logs, TopicPartition log, long end) {
    long start = logs.cluster().start(log);
    long from = offsets.getOrDefault(log, 0L);
    if (log.topic().equals(logs.topics().rejections())) {
      offsets.put(log, Math.max(from, Math.max(start, end - RECENT_OFFSETS)));
      return;
    }
    if (start > from) {
      incomplete.add(log);
      catalog.forget(id -> Topics.home(id, logs.layout().partitions()) == log.partition());
    }
    try (SnapshotReader snapshots = new SnapshotReader(logs.cluster(), log.partition())) {
      PartitionIndex index = snapshots.latest();
      if (index != null
          && index.recommendations() >= start
          && (index.recommendations() > from || incomplete.contains(log))
          && index.recommendations() <= logs.cluster().end(log)) {
        index.entries().stream().filter(entry -> !entry.isUncertain()).forEach(catalog::add);
        from = Math.max(from, index.recommendations());
        if (index.isComplete()) {
          incomplete.remove(log);
        } else {
          incomplete.add(log);
        }
      }
    }
    offsets.put(log, Math.max(from, start));
  }

  private void read(DeploymentTopics logs, TopicPartition log, long end, Deadline deadline) {
    long from = offsets.getOrDefault(log, 0L);
    if (from >= end) {
      return;
    }
    OutcomeReader open =
        reader != null
            ? reader
            : new OutcomeReader(
                new PartitionReader(logs.cluster(), log, from), logs.serdes(), logs.topics());
    reader = open;
    open.moveTo(log, from, end);
    for (Published found = open.take(); found != null; found = open.take()) {
      if (found.outcome() instanceof Rejection rejection) {
        catalog.rejections().add(rejection);
      } else {
        catalog.add(NetworkSummary.of(found.recommendation()));
      }
      offsets.put(log, found.to());
      if (deadline.hasPassed()) {
        throw new HttpProblem(
            HttpProblem.Kind.STILL_READING,
            "Reading the outcomes, with "
                + (end - found.from())
                + " records of "
                + log
                + " to go. Ask again to carry on.");
      }
    }
    offsets.merge(log, end, Math::max);
  }

  private void closeReader() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
