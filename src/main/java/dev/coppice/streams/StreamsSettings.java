package dev.coppice.streams;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.network.model.Limits;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.KafkaSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The Kafka Streams configuration: our defaults, the user's keys, and what may not be changed.
 *
 * <p>No producer time-out may reach a running task. Kafka Streams 4.4 answers one by wiping the
 * task's stores and reviving it, with the changelog offsets of its last writes still in memory. If
 * it then loses the task before the restore is done, it records those offsets for the empty stores,
 * and the next restore skips everything before them. So the producer blocks for as long as an
 * outage lasts, and {@link FailedSends} turns what remains into the death of a thread.
 */
public final class StreamsSettings {
  private static final String TRANSACTION_TIMEOUT = "transaction.timeout.ms";
  private static final String MAX_BLOCK = "max.block.ms";
  private static final String POLL_INTERVAL = "max.poll.interval.ms";
  private static final long POLL_SLACK_MILLIS = 20_000;
  private static final long USUAL_IDLE_MILLIS = 540_000;
  private static final long COMMIT_MILLIS = 20;
  private static final long BACKLOG_COMMIT_MILLIS = 200;
  private static final String UNLIMITED = Integer.toString(Integer.MAX_VALUE);

  /** Any other value of these, under any client prefix, could lose or double an outcome. */
  private static final Map<String, String> FIXED =
      Map.of(
          StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
          StreamsConfig.EXACTLY_ONCE_V2,
          "auto.offset.reset",
          "earliest",
          "isolation.level",
          "read_committed",
          MAX_BLOCK,
          UNLIMITED);

  private StreamsSettings() {}

  public static Properties of(Settings settings) {
    Map<String, Object> given = KafkaSettings.common(settings);
    given.forEach(StreamsSettings::check);
    Properties config = new Properties();
    config.putAll(given);
    config.put(StreamsConfig.APPLICATION_ID_CONFIG, DeploymentLayout.applicationId(settings));
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.putIfAbsent(
        StreamsConfig.STATE_DIR_CONFIG,
        Path.of(settings.get(Setting.DATA_DIR), "state").toString());
    config.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, Long.toString(COMMIT_MILLIS));
    // Streams commits between polls, so a long poll would hold back a lone event's outcome.
    config.putIfAbsent(StreamsConfig.POLL_MS_CONFIG, "10");
    byDefault(config, "consumer.", "session.timeout.ms", "10000");
    byDefault(config, "consumer.", "heartbeat.interval.ms", "1000");
    // A task's search for its offsets queues behind the fetch that the task before it left waiting.
    byDefault(config, "restore.consumer.", "fetch.max.wait.ms", "50");
    // Sending during the interval leaves less for the commit to wait for.
    byDefault(config, "producer.", "linger.ms", "5");
    byDefault(config, "producer.", "batch.size", "262144");
    // A commit is often told to try again while the coordinator finishes its last step.
    byDefault(config, "producer.", "retry.backoff.ms", "10");
    // A broker turns away a transaction's first batch until the last one has ended. A second batch
    // behind it would be out of order, and be retried with a warning.
    byDefault(config, "producer.", "max.in.flight.requests.per.connection", "1");
    byDefault(config, "producer.", "max.request.size", Integer.toString(2 * Limits.RECORD_BYTES));

    // Streams' default of 10 s is too short for the largest event, which would be retried for ever.
    String timeoutKey = StreamsConfig.producerPrefix(TRANSACTION_TIMEOUT);
    long timeout =
        settings.number(
            timeoutKey, settings.get(TRANSACTION_TIMEOUT, "60000"), 1, Integer.MAX_VALUE);
    config.put(timeoutKey, Long.toString(timeout));
    config.put(StreamsConfig.producerPrefix(MAX_BLOCK), UNLIMITED);
    config.put(StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG, FailedSends.class);
    return config;
  }

  /**
   * Lengthens the commit interval in a configuration from {@link #of} to that for a backlog, and
   * returns the usual one for a {@link CommitPace}. It changes nothing and returns zero if the user
   * has set the interval, or has chosen a protocol under which Kafka Streams makes its own
   * consumer.
   */
  public static Duration paceCommits(Settings settings, Properties config) {
    long millis = Math.min(BACKLOG_COMMIT_MILLIS, transactionMillis(config) / 10);
    if (settings.asMap().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG)
        || settings.get(StreamsConfig.GROUP_PROTOCOL_CONFIG, "").equalsIgnoreCase("streams")
        || millis <= COMMIT_MILLIS) {
      return Duration.ZERO;
    }
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, Long.toString(millis));
    return Duration.ofMillis(COMMIT_MILLIS);
  }

  /**
   * Sets how long the group waits for a thread that does not poll, unless the user has, and returns
   * that. One such thread holds up every rebalance, and so every commit. Kafka Streams may work for
   * half of this time before it starts an event, which may then need a whole transaction.
   */
  static Duration limitPollInterval(Settings settings, Properties config) {
    String millis =
        Long.toString(
            Math.min(Integer.MAX_VALUE, 2 * transactionMillis(config) + POLL_SLACK_MILLIS));
    for (String prefix : List.of("", "consumer.", "main.consumer.")) {
      millis = Long.toString(settings.number(prefix + POLL_INTERVAL, millis, 1, Integer.MAX_VALUE));
    }
    config.put(StreamsConfig.mainConsumerPrefix(POLL_INTERVAL), millis);
    if (Long.parseLong(millis) > USUAL_IDLE_MILLIS) {
      // A rebalance may last as long, and its connection must not be closed as idle.
      byDefault(config, "consumer.", "connections.max.idle.ms", millis);
    }
    return Duration.ofMillis(Long.parseLong(millis));
  }

  /** The transaction time-out in a configuration from {@link #of}. */
  static long transactionMillis(Properties config) {
    return Long.parseLong(config.getProperty(StreamsConfig.producerPrefix(TRANSACTION_TIMEOUT)));
  }

  private static void check(String key, Object value) {
    String bare = key.replaceFirst("^((main|restore)\\.)?(consumer|producer)\\.", "");
    String fixed = FIXED.get(bare);
    if (fixed != null && !fixed.equals(value)) {
      throw new SetupException(
          "The setting "
              + key
              + " must be "
              + fixed
              + ", or events could be lost or doubled. Remove it.");
    }
    if (bare.endsWith("exception.handler")
        || List.of("errors.dead.letter.queue.topic.name", "default.timestamp.extractor")
            .contains(bare)) {
      throw new SetupException(
          "The setting "
              + key
              + " could make the service skip an event or keep half of one. Remove it.");
    }
  }

  private static void byDefault(Properties config, String prefix, String key, String value) {
    if (!config.containsKey(key)) {
      config.putIfAbsent(prefix + key, value);
    }
  }
}
