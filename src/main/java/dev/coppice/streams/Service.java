package dev.coppice.streams;

import dev.coppice.config.Daemons;
import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.network.Network;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.streams.intake.EventConsumer;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.streams.intake.SchemaLookups;
import dev.coppice.streams.intake.TaskStarts;
import dev.coppice.streams.metrics.LagMonitor;
import dev.coppice.streams.metrics.RestoreProgress;
import dev.coppice.streams.metrics.ServiceMeters;
import dev.coppice.streams.task.ActiveTasks;
import dev.coppice.streams.task.CoppiceTopology;
import dev.coppice.streams.task.SolverCache;
import dev.coppice.streams.task.TaskDependencies;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.ServiceLimits;
import dev.coppice.wire.serde.Serdes;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;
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

  /** Measured: the heap for each node while an event that builds a whole network is applied. */
  private static final long PEAK_NODE_BYTES = 500;

  private final StopSignal stop = new StopSignal();
  private final RegistryRetry retry = new RegistryRetry(stop);
  private final SchemaLookups schemas;
  private final ActiveTasks tasks;
  private final KafkaStreamsMetrics streamsMetrics;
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
    Rules rules = settings.rules();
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
      setup = new TopicSetup(cluster, stop);
      int replicas = setup.replicas();
      serdes.prepare();
      layout = setup.prepare(replicas);
      new ServiceLimits(RulesVersion.CURRENT.number(), rules.mostNodes()).announce(cluster);
      tasks = new ActiveTasks(layout.partitions());
      schemas = new SchemaLookups(serdes.events(), retry, layout.partitions());
      config.putIfAbsent(StreamsConfig.REPLICATION_FACTOR_CONFIG, Integer.toString(replicas));
      TopicSetup.durability(replicas)
          .forEach((key, value) -> config.putIfAbsent(StreamsConfig.topicPrefix(key), value));
      TaskDependencies shared =
          new TaskDependencies(
              settings.topics(),
              layout.partitions(),
              rules,
              serdes,
              cache,
              retry,
              schemas,
              new TaskStarts(cluster, StreamsSettings.transactionMillis(config)),
              tasks,
              meters);
      streams = create(shared, config);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    checkHeap(rules.mostNodes());
    lag = new LagMonitor(cluster, layout, meters);
    streamsMetrics = new KafkaStreamsMetrics(streams);
    streamsMetrics.bindTo(registry);
    RestoreProgress restore = new RestoreProgress();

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
    Daemons.thread("coppice-watch", this::watch).start();
  }

  /** False once processing has stopped for good. A rebalance or an outage does not count. */
  public boolean isLive() {
    return !failure.isDone() && streams.state().isRunningOrRebalancing();
  }

  /** Whether events are being processed. */
  public boolean isReady() {
    return isLive() && streams.state() == KafkaStreams.State.RUNNING && !retry.isWaiting();
  }

  /** The partitions whose events this instance processes now. */
  public Set<Integer> partitions() {
    return tasks.partitions();
  }

  /** Whether events are coming at a rate at which background work would slow them. */
  public boolean isBusy() {
    return tasks.isBusy();
  }

  /** See {@link ActiveTasks#read}. */
  public <T> @Nullable T read(String networkId, Function<Network, T> reader) {
    return tasks.read(networkId, reader);
  }

  /** Completes with the cause if the service stops by itself. It still has to be closed. */
  public CompletableFuture<RuntimeException> failure() {
    return failure.copy();
  }

  @Override
  public void close() {
    stop.stop();
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
    streamsMetrics.close();
    schemas.close();
    cluster.close();
  }

  private KafkaStreams create(TaskDependencies shared, Properties config) {
    KafkaClientSupplier clients =
        new DefaultKafkaClientSupplier() {
          @Override
          public Consumer<byte[], byte[]> getConsumer(Map<String, Object> consumerConfig) {
            return new EventConsumer(consumerConfig, shared.schemas(), shared.starts());
          }
        };
    try {
      return cluster.create(() -> new KafkaStreams(CoppiceTopology.build(shared), config, clients));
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
      SetupException policy = TopicSetup.refusedByPolicy("a changelog topic", cause);
      if (policy != null) {
        failure.complete(policy);
      } else if (cause instanceof SetupException unfit) {
        failure.complete(unfit);
      } else if (cause instanceof OutOfMemoryError) {
        failure.complete(
            new SetupException(
                "The heap is exhausted. Give Java more (-Xmx), or lower max.nodes or solver.cache.bytes. Nothing is lost.",
                cause));
      }
    }
    checkTopics();
    if (failure.isDone() || !stop.pause(RESTART_PAUSE_MILLIS)) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    LOG.warn("A stream thread failed, and another resumes from the last commit.", death);
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private void watch() {
    while (!failure.isDone() && stop.pause(WATCH_MILLIS)) {
      checkTopics();
      try {
        lag.measure();
      } catch (Outage e) {
        LOG.debug("Cannot measure the lag now. {}", e.getMessage());
      }
    }
  }

  private void checkTopics() {
    try {
      setup.checkPartitions(layout);
      setup.checkRetention();
    } catch (SetupException e) {
      failure.complete(e);
    } catch (Outage e) {
      LOG.debug("Cannot check the topics now. {}", e.getMessage());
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
