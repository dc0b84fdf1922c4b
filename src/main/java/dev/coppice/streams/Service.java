package dev.coppice.streams;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Rules;
import dev.coppice.streams.metrics.LagMonitor;
import dev.coppice.streams.metrics.RestoreProgress;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.task.CoppiceTopology;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.streams.task.TaskDependencies;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running instance of the service. Making it prepares the topics and starts processing in the
 * background; closing it commits and leaves the group. All methods are thread-safe.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(60);
  private static final long WATCH_MILLIS = 2000;
  private static final long RESTART_PAUSE_MILLIS = 1000;

  private final RegistryRetry patience = new RegistryRetry();
  private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
  private final Cluster cluster;
  private final TopicSetup setup;
  private final DeploymentLayout layout;
  private final LagMonitor lag;
  private final KafkaStreams streams;

  /**
   * Starts an instance.
   *
   * @throws SetupException if the settings or the topics are unfit
   * @throws Outage if Kafka or the registry cannot be reached
   */
  public Service(Settings settings, MeterRegistry registry) {
    Properties config = StreamsSettings.of(settings);
    Rules rules =
        new Rules(
            settings.integer(Setting.MAX_NODES, 1, Limits.MOST_NODES),
            settings.integer(Setting.WHOLE_PLAN_NODES, 0, Limits.MOST_NODES));
    SolverCache cache =
        new SolverCache(
            settings.number(
                Setting.SOLVER_CACHE_BYTES.key(),
                Long.toString(Runtime.getRuntime().maxMemory() / 5 * 2),
                0,
                Long.MAX_VALUE));
    Serdes serdes = Serdes.of(settings);
    ServiceMeters meters = new ServiceMeters(registry);
    cluster = new Cluster(settings);
    try {
      setup = new TopicSetup(cluster, patience);
      int replicas = setup.replicas();
      serdes.prepare();
      layout = setup.prepare(replicas);
      config.putIfAbsent(StreamsConfig.REPLICATION_FACTOR_CONFIG, Integer.toString(replicas));
      TopicSetup.durability(replicas)
          .forEach((key, value) -> config.putIfAbsent(StreamsConfig.topicPrefix(key), value));
      TaskDependencies shared =
          new TaskDependencies(
              settings.topics(), layout.partitions(), rules, serdes, cache, patience, meters);
      streams = create(shared, config);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    lag = new LagMonitor(cluster, layout);
    RestoreProgress restore = new RestoreProgress();
    meters.gauge(
        "coppice.lag.records",
        "Offsets of events without a committed outcome, in all partitions",
        lag::records);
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
        () -> patience.isWaiting() ? 1 : 0);
    streams.setGlobalStateRestoreListener(restore);
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setStateListener(
        (now, before) -> {
          if (now == KafkaStreams.State.ERROR) {
            failure.complete(
                new IllegalStateException("Kafka Streams has stopped. The log has the cause."));
          }
        });
    try {
      streams.start();
    } catch (RuntimeException e) {
      close();
      throw new SetupException(
          "Kafka Streams did not start ("
              + e.getMessage()
              + "). Check that no other instance uses the same --data-dir.",
          e);
    }
    Thread watcher = new Thread(this::watch, "coppice-watch");
    watcher.setDaemon(true);
    watcher.start();
  }

  /** False once processing has stopped for good. A rebalance or an outage does not count. */
  public boolean isLive() {
    return !failure.isDone() && streams.state().isRunningOrRebalancing();
  }

  /** Whether events are being processed. */
  public boolean isReady() {
    return isLive() && streams.state() == KafkaStreams.State.RUNNING && !patience.isWaiting();
  }

  /** Completes with the cause if the service stops by itself. It still has to be closed. */
  public CompletableFuture<RuntimeException> failure() {
    return failure.copy();
  }

  @Override
  public void close() {
    patience.stop();
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
    cluster.close();
  }

  private KafkaStreams create(TaskDependencies shared, Properties config) {
    try {
      return cluster.create(() -> new KafkaStreams(CoppiceTopology.build(shared), config));
    } catch (SetupException e) {
      // Only its wording tells a folder that is locked or unwritable from a bad setting.
      if (String.valueOf(e.getMessage()).contains("state directory")) {
        throw new SetupException(
            "The state folder "
                + config.get(StreamsConfig.STATE_DIR_CONFIG)
                + " is in use by another Coppice, or cannot be written. Give each instance a writable folder of its own with --data-dir.",
            e);
      }
      throw e;
    }
  }

  /**
   * The dead thread's transaction is aborted, so a new thread can safely take over from the last
   * commit.
   */
  private StreamThreadExceptionResponse onThreadDeath(Throwable death) {
    for (Throwable cause = death; cause != null; cause = cause.getCause()) {
      if (cause instanceof SetupException unfit) {
        failure.complete(unfit);
      } else if (cause instanceof OutOfMemoryError) {
        failure.complete(
            new SetupException(
                "The heap is exhausted. Give Java more (-Xmx), or lower max.nodes or solver.cache.bytes. Nothing is lost.",
                cause));
      }
    }
    checkPartitions();
    if (failure.isDone() || !patience.pause(RESTART_PAUSE_MILLIS)) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn("A stream thread failed, and another resumes from the last commit.", death);
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private void watch() {
    while (!failure.isDone() && patience.pause(WATCH_MILLIS)) {
      checkPartitions();
      try {
        lag.measure();
      } catch (Outage e) {
        LOG.debug("Cannot measure the lag now. {}", e.getMessage());
      }
    }
  }

  private void checkPartitions() {
    try {
      setup.checkPartitions(layout);
    } catch (SetupException e) {
      failure.complete(e);
    } catch (Outage e) {
      LOG.debug("Cannot check the partition counts now. {}", e.getMessage());
    }
  }
}
