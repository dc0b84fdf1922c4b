package dev.coppice.streams;

import dev.coppice.config.Daemons;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.streams.intake.CommitPace;
import dev.coppice.streams.intake.EventConsumer;
import dev.coppice.streams.intake.LostState;
import dev.coppice.streams.intake.PollWatch;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.streams.intake.SchemaLookups;
import dev.coppice.streams.intake.TaskStarts;
import dev.coppice.streams.intake.TransactionLimit;
import dev.coppice.streams.metrics.LagMonitor;
import dev.coppice.streams.metrics.RestoreProgress;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.snapshots.SentRecords;
import dev.coppice.streams.snapshots.SnapshotWatch;
import dev.coppice.streams.task.CoppiceTopology;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.streams.task.StoredNodes;
import dev.coppice.streams.task.TaskDependencies;
import dev.coppice.streams.transactions.TransactionWatch;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.ServiceLimits;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running instance of the service. Making it prepares the topics and starts processing in the
 * background; closing it commits and leaves the group. All methods are thread-safe.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final long WATCH_MILLIS = 2000;

  /** Measured: the heap for each node while an event that builds a whole network is applied. */
  private static final long PEAK_NODE_BYTES = 500;

  private final RestoreProgress restore = new RestoreProgress();
  private final StopSignal stop = new StopSignal();
  private final RegistryRetry retry = new RegistryRetry(stop);
  private final SchemaLookups schemas;
  private final SnapshotWatch snapshots;
  private final SolverCache cache;
  private final PollWatch polls;
  private final Cluster cluster;
  private final TopicSetup setup;
  private final DeploymentLayout layout;
  private final LagMonitor lag;
  private final SupervisedStreams streams;

  /**
   * Starts an instance.
   *
   * @throws SetupException if the settings or the topics are unfit
   * @throws Outage if Kafka or the registry cannot be reached
   */
  public Service(Settings settings, MeterRegistry registry) {
    Properties config = StreamsSettings.of(settings);
    CommitPace commits = new CommitPace(StreamsSettings.paceCommits(settings, config));
    polls = new PollWatch(StreamsSettings.limitPollInterval(settings, config));
    Rules rules = settings.rules();
    cache =
        new SolverCache(
            settings.number(
                Setting.SOLVER_CACHE_BYTES.key(),
                Long.toString(SolverCache.defaultBudget(Runtime.getRuntime().maxMemory())),
                0,
                Long.MAX_VALUE));
    Serdes serdes = Serdes.of(settings);
    ServiceMeters meters = new ServiceMeters(registry);
    cluster = new Cluster(settings);
    try {
      setup = new TopicSetup(cluster, stop);
      int replicas = setup.replicas();
      serdes.prepare();
      layout = setup.prepare(replicas);
      LostState.checkChangelogs(cluster, layout);
      new ServiceLimits(RulesVersion.CURRENT.number(), rules.mostNodes()).announce(cluster);
      snapshots =
          new SnapshotWatch(
              cluster,
              serdes,
              settings.flag(Setting.SNAPSHOTS),
              work -> Daemons.thread("coppice-index", work).start());
      schemas = new SchemaLookups(serdes.events(), retry, layout.partitions());
      TaskDependencies shared =
          new TaskDependencies(
              settings.topics(),
              layout.partitions(),
              rules,
              settings.flag(Setting.STORE_CHUNKS.key(), Boolean.toString(layout.chunks()))
                  ? StoredNodes.BULK_NODES
                  : StoredNodes.NO_CHUNKS,
              serdes,
              cache,
              retry,
              schemas,
              new TaskStarts(cluster, StreamsSettings.transactionMillis(config)),
              commits,
              new TransactionLimit(
                  Duration.ofMillis(StreamsSettings.transactionMillis(config)), System::nanoTime),
              new SentRecords(),
              snapshots,
              meters);
      streams =
          new SupervisedStreams(
              cluster, CoppiceTopology.build(shared), config, stop, registry, extras(shared));
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    checkHeap(rules.mostNodes());
    lag = new LagMonitor(cluster, layout, meters);

    meters.gauge(
        "coppice.restore.remaining.records",
        "Changelog offsets still to restore",
        restore::remaining);
    meters.gauge(
        "coppice.restore.done.records",
        "Changelog records restored since the start",
        restore::restored);
    meters.gauge(
        "coppice.cache.bytes", "Estimated heap of the solved networks in memory", cache::bytes);
    meters.gauge("coppice.cache.budget.bytes", "The setting solver.cache.bytes", cache::budget);
    meters.gauge("coppice.cache.networks", "Solved networks in memory", cache::size);
    meters.gauge(
        "coppice.registry.waiting",
        "1 while processing waits for the schema registry",
        () -> retry.isWaiting() ? 1 : 0);
    Daemons.thread("coppice-watch", this::watch).start();
  }

  /** False once processing has stopped for good. A rebalance or an outage does not count. */
  public boolean isLive() {
    return streams.isLive();
  }

  /** Whether events are being processed. */
  public boolean isReady() {
    return streams.isRunning() && !retry.isWaiting();
  }

  /** An estimate of the heap that the solved networks hold. */
  public long solverBytes() {
    return cache.bytes();
  }

  /** Completes with the cause if the service stops by itself. It still has to be closed. */
  public CompletableFuture<RuntimeException> failure() {
    return streams.failure();
  }

  @Override
  public void close() {
    streams.close();
    schemas.close();
    cluster.close();
  }

  private SupervisedStreams.Extras extras(TaskDependencies shared) {
    return new SupervisedStreams.Extras() {
      @Override
      public KafkaClientSupplier clients() {
        return new DefaultKafkaClientSupplier() {
          @Override
          public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
            return new EventConsumer(
                config, shared.schemas(), shared.starts(), shared.commits(), shared.limit(), polls);
          }

          @Override
          public Admin getAdmin(Map<String, Object> config) {
            return new Colocation(cluster).placing(super.getAdmin(config));
          }

          @Override
          public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
            return shared.sent().producer(config);
          }
        };
      }

      @Override
      public void beforeStart(KafkaStreams starting) {
        starting.setGlobalStateRestoreListener(restore);
      }

      @Override
      public void checkSetup() {
        setup.checkPartitions(layout);
        setup.checkRetention();
        setup.checkSnapshotTopics();
      }

      @Override
      public String heapAdvice() {
        return ", or lower max.nodes or solver.cache.bytes";
      }
    };
  }

  private void watch() {
    TransactionWatch transactions = new TransactionWatch(cluster, layout.applicationId());
    try (snapshots) {
      while (!streams.hasFailed() && stop.pause(WATCH_MILLIS)) {
        polls.check(System.nanoTime());
        streams.checkSetup();
        for (Runnable look :
            List.<Runnable>of(lag::measure, snapshots::look, transactions::check)) {
          try {
            look.run();
          } catch (Outage | KafkaException e) {
            LOG.debug("Cannot watch the topics now. {}", e.getMessage());
          }
        }
      }
    }
  }

  private static void checkHeap(int mostNodes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (heap / PEAK_NODE_BYTES < mostNodes) {
      LOG.warn(
          "The heap of {} MiB holds a network of about {} nodes, but max.nodes is {}. A larger one would stop the service. Give Java -Xmx{}m, or lower max.nodes.",
          heap >> 20,
          heap / PEAK_NODE_BYTES,
          mostNodes,
          ((PEAK_NODE_BYTES * mostNodes) >> 20) + 64);
    }
  }
}
