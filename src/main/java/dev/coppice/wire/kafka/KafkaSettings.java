package dev.coppice.wire.kafka;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.network.model.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** The configuration of each kind of Kafka client. Any key that is not ours passes through. */
public final class KafkaSettings {
  /** How long a command waits for Kafka, unless {@code default.api.timeout.ms} says otherwise. */
  private static final String PATIENCE_MILLIS = "15000";

  private static final Set<String> OURS =
      Arrays.stream(Setting.values()).map(Setting::key).collect(Collectors.toUnmodifiableSet());

  private KafkaSettings() {}

  /**
   * What every client gets, TLS and SASL included. Keys such as {@code producer.*} keep their
   * prefix.
   */
  public static Map<String, Object> common(Settings settings) {
    Map<String, Object> config = new HashMap<>();
    settings
        .asMap()
        .forEach(
            (key, value) -> {
              if (!OURS.contains(key)
                  && Stream.of("schema.registry.", "basic.auth.", "bearer.auth.")
                      .noneMatch(key::startsWith)) {
                config.put(key, value);
              }
            });
    config.put(Setting.BOOTSTRAP_SERVERS.key(), settings.get(Setting.BOOTSTRAP_SERVERS));
    config.putIfAbsent("enable.metrics.push", "false");
    return config;
  }

  public static long patienceMillis(Settings settings) {
    return settings.number("default.api.timeout.ms", PATIENCE_MILLIS, 1, Integer.MAX_VALUE);
  }

  public static Map<String, Object> admin(Settings settings) {
    Map<String, Object> config = forClient(settings, "admin.");
    config.putIfAbsent("request.timeout.ms", Long.toString(patienceMillis(settings)));
    config.putIfAbsent("default.api.timeout.ms", config.get("request.timeout.ms"));
    return config;
  }

  /**
   * Reads committed records only, joins no group and creates no topic, whatever the settings say.
   */
  static Map<String, Object> consumer(Settings settings) {
    Map<String, Object> config = forClient(settings, "consumer.");
    config.keySet().removeIf(key -> key.startsWith("group."));
    config.putIfAbsent(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
    config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
    config.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, "-1");
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    return config;
  }

  /** Acknowledged by all replicas, in order and without doubles, whatever the settings say. */
  static Map<String, Object> producer(Settings settings) {
    Map<String, Object> config = forClient(settings, "producer.");
    config.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "262144");
    config.putIfAbsent(
        ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(Limits.RECORD_BYTES));
    config.put(ProducerConfig.ACKS_CONFIG, "all");
    config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    return config;
  }

  private static Map<String, Object> forClient(Settings settings, String prefix) {
    Map<String, Object> config = common(settings);
    settings
        .asMap()
        .forEach(
            (key, value) -> {
              if (key.startsWith(prefix)) {
                config.put(key.substring(prefix.length()), value);
              }
            });
    return config;
  }
}
