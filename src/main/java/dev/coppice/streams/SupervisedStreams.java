package dev.coppice.streams;

import dev.coppice.config.SetupException;
import dev.coppice.config.StopSignal;
import dev.coppice.wire.Outage;
import dev.coppice.wire.kafka.Cluster;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running Kafka Streams application. A thread that dies is replaced, unless the cause is one that
 * would kill the next too. All methods are thread-safe.
 */
public final class SupervisedStreams implements AutoCloseable {
  /** What one application adds to the supervision. */
  public interface Extras {
    Extras NONE = new Extras() {};

    default KafkaClientSupplier clients() {
      return new DefaultKafkaClientSupplier();
    }

    default void beforeStart(KafkaStreams streams) {}

    /** Run when a thread has died. A {@link SetupException} from it ends the application. */
    default void checkSetup() {}

    /** What would help beside more heap, to follow a comma, or nothing. */
    default String heapAdvice() {
      return "";
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(SupervisedStreams.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(60);
  private static final long RESTART_PAUSE_MILLIS = 1000;

  private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
  private final StopSignal stop;
  private final Extras extras;
  private final KafkaStreams streams;
  private final KafkaStreamsMetrics metrics;

  /** Starts the topology, with internal topics that are as durable as the service's. */
  public SupervisedStreams(
      Cluster cluster,
      Topology topology,
      Properties config,
      StopSignal stop,
      MeterRegistry registry) {
    this(cluster, topology, config, stop, registry, Extras.NONE);
  }

  SupervisedStreams(
      Cluster cluster,
      Topology topology,
      Properties config,
      StopSignal stop,
      MeterRegistry registry,
      Extras extras) {
    this.stop = stop;
    this.extras = extras;
    int replicas = new TopicSetup(cluster, stop).replicas();
    config.putIfAbsent(StreamsConfig.REPLICATION_FACTOR_CONFIG, Integer.toString(replicas));
    TopicSetup.durability(replicas)
        .forEach((key, value) -> config.putIfAbsent(StreamsConfig.topicPrefix(key), value));
    try {
      streams = cluster.create(() -> new KafkaStreams(topology, config, extras.clients()));
    } catch (SetupException e) {
      // Only its wording tells a folder that is locked or unwritable from a bad setting.
      throw String.valueOf(e.getMessage()).contains("state directory") ? folderInUse(config, e) : e;
    }
    metrics = new KafkaStreamsMetrics(streams);
    metrics.bindTo(registry);
    extras.beforeStart(streams);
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
      throw folderInUse(config, e);
    }
  }

  /** False once processing has stopped for good. A rebalance or an outage does not count. */
  public boolean isLive() {
    return !failure.isDone() && streams.state().isRunningOrRebalancing();
  }

  public boolean isRunning() {
    return isLive() && streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Completes with the cause if the application stops by itself. It still has to be closed. */
  public CompletableFuture<RuntimeException> failure() {
    return failure.copy();
  }

  /** Ends the application if its setup has become unfit. */
  void checkSetup() {
    try {
      extras.checkSetup();
    } catch (SetupException unfit) {
      failure.complete(unfit);
    } catch (Outage e) {
      LOG.debug("Cannot check the topics now. {}", e.getMessage());
    }
  }

  boolean hasFailed() {
    return failure.isDone();
  }

  /** Commits, and leaves the group. */
  @Override
  public void close() {
    stop.stop();
    streams.close(
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
            .withTimeout(CLOSE_TIMEOUT));
    metrics.close();
  }

  private static SetupException folderInUse(Properties config, RuntimeException cause) {
    return new SetupException(
        "Kafka Streams cannot use the state folder "
            + config.get(StreamsConfig.STATE_DIR_CONFIG)
            + ": it is in use by another Coppice, or cannot be written. Give each instance a writable folder of its own with --data-dir.",
        cause);
  }

  /**
   * The dead thread's transaction is aborted, so a new thread can take over from the last commit.
   */
  private StreamThreadExceptionResponse onThreadDeath(Throwable death) {
    for (Throwable cause = death; cause != null; cause = cause.getCause()) {
      SetupException policy = TopicSetup.refusedByPolicy("an internal topic", cause);
      if (policy != null) {
        failure.complete(policy);
      } else if (cause instanceof SetupException unfit) {
        failure.complete(unfit);
      } else if (cause instanceof OutOfMemoryError) {
        failure.complete(
            new SetupException(
                "The heap is exhausted. Give Java more, as in JAVA_OPTS=-Xmx4g"
                    + extras.heapAdvice()
                    + ". Nothing is lost.",
                cause));
      } else if (cause instanceof MissingSourceTopicException) {
        failure.complete(
            new SetupException(
                "A topic was deleted (" + cause.getMessage() + "). Make it anew, and start again.",
                cause));
      }
    }
    checkSetup();
    if (failure.isDone() || !stop.pause(RESTART_PAUSE_MILLIS)) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    Throwable root = death;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof TimeoutException) {
      LOG.warn(
          "Kafka did not answer in time, so a new stream thread resumes from the last commit. If this repeats, check the brokers, and this log for a hanging transaction. {}",
          root.getMessage());
    } else {
      LOG.warn("A stream thread failed, and another resumes from the last commit.", death);
    }
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }
}
