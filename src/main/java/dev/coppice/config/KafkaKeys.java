package dev.coppice.config;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;

/** The keys that Kafka's clients and Kafka Streams define, asked of the libraries themselves. */
final class KafkaKeys {
  private static final Pattern CLIENT_PREFIX =
      Pattern.compile("^(producer|admin|((main|restore|global)\\.)?consumer)\\.");

  /** Under these, users choose the names. */
  private static final List<String> OPEN_PREFIXES =
      List.of("client.tag.", "config.providers", "metrics.context.", "metrics.jmx.");

  private static final String TOPIC_PREFIX = "topic.";
  private static final Set<String> CLIENTS = clientKeys();
  private static final Set<String> STREAMS = streamsKeys();
  private static final Set<String> TOPICS = topicKeys();

  private KafkaKeys() {}

  static boolean contains(String key) {
    String bare = withoutClientPrefix(key);
    return CLIENTS.contains(bare)
        || STREAMS.contains(bare)
        || TOPICS.contains(key)
        || OPEN_PREFIXES.stream().anyMatch(bare::startsWith);
  }

  static String withoutClientPrefix(String key) {
    return CLIENT_PREFIX.matcher(key).replaceFirst("");
  }

  static List<String> all() {
    return Stream.of(CLIENTS, STREAMS, TOPICS).flatMap(Set::stream).sorted().toList();
  }

  private static Set<String> clientKeys() {
    Set<String> keys = new HashSet<>(ProducerConfig.configNames());
    keys.addAll(ConsumerConfig.configNames());
    keys.addAll(AdminClientConfig.configNames());
    return keys;
  }

  /** By reflection, since a program that uses only our client does not have Kafka Streams. */
  private static Set<String> streamsKeys() {
    try {
      Class<?> config = Class.forName("org.apache.kafka.streams.StreamsConfig");
      return ((ConfigDef) config.getMethod("configDef").invoke(null)).names();
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Set.of();
    }
  }

  /** Kafka Streams gives these to its internal topics. Only constants list them. */
  private static Set<String> topicKeys() {
    Set<String> keys = new HashSet<>();
    for (Field field : TopicConfig.class.getFields()) {
      try {
        if (field.getName().endsWith("_CONFIG")) {
          keys.add(TOPIC_PREFIX + field.get(null));
        }
      } catch (IllegalAccessException e) {
        throw new LinkageError("cannot read the public constant " + field, e);
      }
    }
    return keys;
  }
}
