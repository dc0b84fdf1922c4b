package dev.coppice.history;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Reason;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.wire.Outage;
import dev.coppice.wire.avro.Codec;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.SchemaId;
import dev.coppice.wire.serde.Serdes;
import dev.coppice.wire.serde.TopicSerde;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** One deployment's topics, for reading. Thread-safe. */
public record DeploymentTopics(Cluster cluster, Serdes serdes, DeploymentLayout layout) {
  public static DeploymentTopics of(Cluster cluster) {
    return new DeploymentTopics(
        cluster, Serdes.of(cluster.settings()), DeploymentLayout.of(cluster));
  }

  public Topics topics() {
    return cluster.topics();
  }

  /** A reader at an offset, or a refusal if that has been deleted. */
  public PartitionReader from(
      String topic, int partition, long offset, @Nullable String networkId) {
    TopicPartition log = new TopicPartition(topic, partition);
    if (cluster.start(log) > offset) {
      throw deleted(log, offset, networkId);
    }
    return new PartitionReader(cluster, log, offset);
  }

  public Diverged deleted(TopicPartition log, long offset, @Nullable String networkId) {
    return new Diverged(
        new Divergence(
            Divergence.Kind.HISTORY_DELETED,
            networkId,
            null,
            log.topic(),
            log.partition(),
            offset,
            null,
            "a log that still has offset " + offset,
            "a log that starts at offset " + cluster.start(log)));
  }

  /**
   * Decodes an event that the service could read, so that a missing schema is the registry's loss.
   */
  public NetworkEvent readEvent(byte[] value, Headers headers, RulesVersion rules) {
    try {
      return serdes.events().read(value, headers, rules);
    } catch (Refusal refusal) {
      throw refusal.reason() == Reason.UNKNOWN_SCHEMA ? lostSchema(value, headers) : refusal;
    }
  }

  /**
   * Decodes what the service published, or throws a {@link Refusal} if the record is something
   * else.
   */
  public <T> T readOutcome(
      TopicSerde<T> serde, Codec<T> codec, ConsumerRecord<byte[], byte[]> record) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      return serde.read(value, record.headers());
    } catch (Refusal refusal) {
      SchemaId named = SchemaId.of(value, record.headers());
      boolean lost =
          refusal.reason() == Reason.UNKNOWN_SCHEMA
              && named != null
              && codec.decodes(value, named.bodyStart());
      throw lost ? lostSchema(value, record.headers()) : refusal;
    }
  }

  /** The rules with this number, or a refusal of a history that a later release wrote. */
  static RulesVersion rules(int number) {
    RulesVersion rules = RulesVersion.of(number);
    if (rules == null) {
      throw new SetupException(
          "An event was judged by version "
              + number
              + " of the rules, and this release knows up to "
              + RulesVersion.CURRENT.number()
              + ". Use the release that runs the service, or a later one.");
    }
    return rules;
  }

  private static Outage lostSchema(byte[] value, Headers headers) {
    SchemaId named = SchemaId.of(value, headers);
    return new Outage(
        "The registry has lost the schema "
            + (named == null ? "of a record" : named.id())
            + ", which the history was written with. That is no fault of the history. Check that --schema-registry names the service's registry, or restore it from a backup.");
  }

  /**
   * The offset up to which the service says it has settled a partition's events. It is 0 if the
   * broker has forgotten or will not tell, and then only later outcomes show that an event is due.
   */
  long committed(int partition) {
    TopicPartition events = new TopicPartition(topics().events(), partition);
    try {
      OffsetAndMetadata offset =
          cluster
              .await(
                  cluster
                      .admin()
                      .listConsumerGroupOffsets(
                          Map.of(
                              layout.applicationId(),
                              new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(events))))
                      .partitionsToOffsetAndMetadata())
              .get(events);
      return offset == null ? 0 : offset.offset();
    } catch (Outage e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }
}
