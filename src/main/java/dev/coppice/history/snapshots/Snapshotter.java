package dev.coppice.history.snapshots;

import dev.coppice.config.Daemons;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.snapshot.RunningService;
import dev.coppice.snapshot.Snapshot;
import dev.coppice.snapshot.SnapshotWriter;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The background thread that writes snapshots for the partitions of one instance. It reads
 * committed topics with its own clients, so it is in no transaction and holds up no event. While
 * the stream threads are busy, it takes a small share of one core, and catches up later.
 */
public final class Snapshotter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Snapshotter.class);
  private static final long IDLE_MILLIS = 2000;
  private static final long TIDY_MILLIS = 5000;
  private static final long LONGEST_YIELD_MILLIS = 30_000;

  /** While the service is busy, it rests this many times as long as it has worked. */
  private static final int REST_FACTOR = 40;

  /** A snapshot is written again once this share of the topics' retention has passed. */
  private static final int REFRESH_SHARE = 4;

  private final Settings settings;
  private final RunningService service;
  private final StopSignal stop = new StopSignal();
  private final Map<Integer, PartitionIndexer> indexers = new HashMap<>();
  private final Thread thread;
  private long workingSince = System.nanoTime();
  private String lastProblem = "";

  /** Starts at once, unless the setting {@code snapshots} is off. */
  public Snapshotter(Settings settings, RunningService service) {
    this.settings = settings;
    this.service = service;
    thread = Daemons.thread("coppice-snapshots", this::run);
    if (settings.flag(Setting.SNAPSHOTS)) {
      thread.start();
    }
  }

  @Override
  public void close() {
    stop.stop();
    thread.interrupt();
    try {
      thread.join(IDLE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    boolean running = rest(IDLE_MILLIS);
    while (running) {
      try (Cluster cluster = new Cluster(settings);
          SnapshotWriter writer = new SnapshotWriter(cluster)) {
        try {
          follow(DeploymentTopics.of(cluster), writer);
        } finally {
          Thread.interrupted();
          indexers.values().forEach(PartitionIndexer::close);
          indexers.clear();
        }
      } catch (RuntimeException e) {
        if (rest(0) && !String.valueOf(e.getMessage()).equals(lastProblem)) {
          lastProblem = String.valueOf(e.getMessage());
          LOG.warn(
              "Snapshots wait, and events go on. {}",
              lastProblem,
              e instanceof Outage || e instanceof KafkaException || e instanceof SetupException
                  ? null
                  : e);
        }
      }
      running = rest(IDLE_MILLIS);
    }
  }

  private void follow(DeploymentTopics logs, SnapshotWriter writer) {
    long tidyAt = 0;
    for (boolean more = true; rest(more ? 0 : IDLE_MILLIS); ) {
      Set<Integer> own = service.partitions();
      for (int partition : List.copyOf(indexers.keySet())) {
        if (!own.contains(partition)) {
          Objects.requireNonNull(indexers.remove(partition)).close();
        }
      }
      more = false;
      boolean tidying = !own.isEmpty() && System.currentTimeMillis() >= tidyAt;
      long refreshBefore = tidying ? refreshBefore(logs) : 0;
      tidyAt = tidying ? System.currentTimeMillis() + TIDY_MILLIS : tidyAt;
      for (int partition : own) {
        PartitionIndexer indexer =
            indexers.computeIfAbsent(
                partition,
                p ->
                    new PartitionIndexer(
                        logs,
                        p,
                        writer,
                        this::copy,
                        this::pace,
                        Runtime.getRuntime().maxMemory() / 3));
        more |= indexer.step();
        if (tidying) {
          indexer.tidy(refreshBefore);
        }
        pace();
      }
    }
  }

  /**
   * Also makes sure that there are topics to write to, which a producer would wait a minute for.
   */
  private static long refreshBefore(DeploymentTopics logs) {
    checkTopics(logs);
    Topics topics = logs.topics();
    return Stream.of(topics.events(), topics.recommendations(), topics.snapshots(), topics.index())
        .mapToLong(
            topic ->
                Long.parseLong(
                    logs.cluster()
                        .topicConfig(topic)
                        .getOrDefault(TopicConfig.RETENTION_MS_CONFIG, "-1")))
        .filter(millis -> millis > 0)
        .map(millis -> System.currentTimeMillis() - millis / REFRESH_SHARE)
        .max()
        .orElse(0);
  }

  /** Refuses a deployment that lacks the topics for snapshots. */
  public static void checkTopics(DeploymentTopics logs) {
    for (String topic : List.of(logs.topics().snapshots(), logs.topics().index())) {
      if (logs.cluster().partitions(topic).orElse(0) < logs.layout().partitions()) {
        throw new SetupException(
            "The topic "
                + topic
                + " is missing, or lacks partitions. Start this release of the service, which creates it.");
      }
    }
  }

  private LiveState.@Nullable Tree copy(String networkId) {
    return service.read(
        networkId, network -> new LiveState.Tree(network.head(), Snapshot.encodeTree(network)));
  }

  private void pace() {
    long worked = (System.nanoTime() - workingSince) / 1_000_000;
    if (worked > 0) {
      for (long left = Math.min(LONGEST_YIELD_MILLIS, REST_FACTOR * worked);
          left > 0 && service.isBusy();
          left -= 100) {
        if (!stop.pause(Math.min(left, 100))) {
          throw new Outage("The service stops.");
        }
      }
      workingSince = System.nanoTime();
    }
  }

  private boolean rest(long millis) {
    try {
      return stop.pause(millis);
    } catch (InterruptException stopping) {
      return false;
    } finally {
      workingSince = System.nanoTime();
    }
  }
}
