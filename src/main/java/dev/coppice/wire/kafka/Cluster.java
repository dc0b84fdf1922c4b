package dev.coppice.wire.kafka;

import dev.coppice.config.Setting;
import dev.coppice.config.Settings;
import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.wire.Outage;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * One Kafka cluster: makes its clients, asks it about topics, and explains its failures.
 * Thread-safe.
 */
public class Cluster implements AutoCloseable {
  private final Settings settings;
  private final Topics topics;
  private final @Nullable Admin admin;

  public Cluster(Settings settings) {
    this(settings, true);
  }

  /** Tests keep topics in memory in a subclass, which does not connect. */
  protected Cluster(Settings settings, boolean connects) {
    this.settings = settings;
    this.topics = settings.topics();
    this.admin = connects ? create(() -> Admin.create(KafkaSettings.admin(settings))) : null;
  }

  public Settings settings() {
    return settings;
  }

  public Topics topics() {
    return topics;
  }

  public Admin admin() {
    return Objects.requireNonNull(admin);
  }

  /** The caller closes it. */
  public Consumer<byte[], byte[]> newConsumer() {
    return newConsumer(Map.of());
  }

  protected Consumer<byte[], byte[]> newConsumer(Map<String, Object> overrides) {
    Map<String, Object> config = KafkaSettings.consumer(settings);
    config.putAll(overrides);
    return create(
        () ->
            new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  /** The caller closes it. */
  public Producer<byte[], byte[]> newProducer() {
    return create(
        () ->
            new KafkaProducer<>(
                KafkaSettings.producer(settings),
                new ByteArraySerializer(),
                new ByteArraySerializer()));
  }

  /** The topic's partition count, or empty if it does not exist. */
  public OptionalInt partitions(String topic) {
    try {
      return OptionalInt.of(
          await(admin().describeTopics(Set.of(topic)).allTopicNames())
              .values()
              .iterator()
              .next()
              .partitions()
              .size());
    } catch (Outage e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return OptionalInt.empty();
      }
      throw e;
    }
  }

  /** The first offset that has not been deleted. */
  public long start(TopicPartition partition) {
    return offset(partition, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
  }

  /** The offset up to which no transaction is open. */
  public long stableEnd(TopicPartition partition) {
    return offset(partition, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  /** The end of the log, open transactions included. */
  public long end(TopicPartition partition) {
    return offset(partition, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
  }

  /** Whether a committed record remains in this range of offsets. */
  public boolean hasRecord(TopicPartition partition, long from, long before) {
    try (PartitionReader reader =
        new PartitionReader(this, partition, Math.max(from, start(partition)))) {
      return reader.peek() != null && reader.offset() < before;
    }
  }

  /** Whether any consumer is in the group now. */
  public boolean hasMembers(String group) {
    try {
      return await(admin().describeConsumerGroups(List.of(group)).all()).values().stream()
          .anyMatch(found -> !found.members().isEmpty());
    } catch (Outage e) {
      if (!(e.getCause() instanceof GroupIdNotFoundException)) {
        throw e;
      }
      // A group of Kafka Streams' own protocol is no consumer group.
      return await(admin().listGroups().all()).stream()
          .anyMatch(
              found ->
                  found.groupId().equals(group)
                      && found.groupState().orElse(GroupState.EMPTY) != GroupState.EMPTY);
    }
  }

  /** Waits for an answer, or throws an {@link Outage} with Kafka's exception as its cause. */
  public <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw outage(e.getCause() == null ? e : e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Puts a failure of Kafka into words. */
  public Outage outage(Throwable cause) {
    String remedy =
        cause instanceof AuthenticationException || cause instanceof AuthorizationException
            ? "Check the credentials and access rights in the settings."
            : "Check that it is running and that --bootstrap-server names it; 'coppice run --embedded' starts one.";
    return new Outage(
        "Kafka at "
            + settings.get(Setting.BOOTSTRAP_SERVERS)
            + " gave no usable answer ("
            + (cause instanceof TimeoutException ? "it timed out" : cause.getMessage())
            + "). "
            + remedy,
        cause);
  }

  /** Explains why a client could not be made. */
  public final <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException | IllegalArgumentException e) {
      Throwable cause = e;
      while (cause.getCause() != null && !(cause instanceof ConfigException)) {
        cause = cause.getCause();
      }
      String message = String.valueOf(cause.getMessage());
      if (message.contains("No resolvable bootstrap")) {
        throw outage(cause);
      }
      // Kafka's complaints about a JAAS line quote pieces of it, which may be the password.
      boolean aboutJaas =
          cause.getStackTrace().length > 0
              && cause.getStackTrace()[0].getClassName().contains("Jaas");
      throw new SetupException(
          aboutJaas
              ? "The setting sasl.jaas.config is missing or malformed. Write it as: <login module> required username=\"...\" password=\"...\";"
              : "Kafka's client refuses the settings: " + message);
    }
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close(Duration.ofSeconds(1));
    }
  }

  /** One offset of each of several partitions, in one request. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    partitions.forEach(partition -> asked.put(partition, spec));
    Map<TopicPartition, Long> found = new HashMap<>();
    await(admin().listOffsets(asked, new ListOffsetsOptions(level)).all())
        .forEach((partition, info) -> found.put(partition, info.offset()));
    return found;
  }

  /** A group's committed offset, or 0 if the broker has forgotten it or will not tell. */
  public long groupOffset(String group, TopicPartition partition) {
    try {
      OffsetAndMetadata offset =
          await(
                  admin()
                      .listConsumerGroupOffsets(
                          Map.of(
                              group,
                              new ListConsumerGroupOffsetsSpec()
                                  .topicPartitions(List.of(partition))))
                      .partitionsToOffsetAndMetadata())
              .get(partition);
      return offset == null ? 0 : offset.offset();
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }

  /** A topic's settings, as the broker applies them. */
  public Map<String, String> topicConfig(String topic) {
    Map<String, String> config = new HashMap<>();
    await(
            admin()
                .describeConfigs(Set.of(new ConfigResource(ConfigResource.Type.TOPIC, topic)))
                .all())
        .values()
        .forEach(
            found ->
                found
                    .entries()
                    .forEach(
                        entry ->
                            config.put(
                                entry.name(), Objects.requireNonNullElse(entry.value(), ""))));
    return config;
  }

  private long offset(TopicPartition partition, OffsetSpec spec, IsolationLevel level) {
    return Objects.requireNonNull(offsets(List.of(partition), spec, level).get(partition));
  }
}
