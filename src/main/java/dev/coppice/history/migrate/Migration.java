package dev.coppice.history.migrate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import dev.coppice.config.Topics;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Ids;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.DeploymentLayout;
import dev.coppice.wire.kafka.MigratedHeader;
import dev.coppice.wire.kafka.OriginHeader;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.kafka.ServiceLimits;
import dev.coppice.wire.serde.Serdes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Copies each event of one deployment to its network's partition in another, exactly once. Those
 * that the first settled keep their order and carry their {@link MigratedHeader}, so the second
 * computes the same history.
 */
public final class Migration {
  private final Cluster from;
  private final Cluster to;
  private final Serdes serdes;
  private final DeploymentLayout layout;
  private final int newPartitions;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  /** For each partition, the offset before which the old service has fixed the order of events. */
  private final Map<Integer, Long> ordered = new HashMap<>();

  /** For each partition, the offset before which misplaced records have their copies at home. */
  private final Map<Integer, Long> passedOn = new HashMap<>();

  private final List<RecordFates> fates = new ArrayList<>();
  private long copied;

  public Migration(Cluster from, Cluster to) {
    this.from = from;
    this.to = to;
    this.serdes = Serdes.of(from.settings());
    this.layout = DeploymentLayout.of(from);
    this.newPartitions = DeploymentLayout.partitionsInUse(to);
  }

  /** Returns the number of records copied. */
  public long run() {
    if (logs(to).stream().anyMatch(log -> to.end(log) > 0)) {
      throw new SetupException(
          "The topic "
              + to.topics().events()
              + " already has events, and a copy could double them. Start the service under an unused prefix, and name that.");
    }
    List<TopicPartition> logs = logs(from);
    if (logs.stream().anyMatch(log -> from.start(log) > 0)) {
      throw new SetupException(
          "The topic "
              + from.topics().events()
              + " has lost its oldest events, so its networks cannot be computed again. Import them under the new prefix instead.");
    }
    List<Long> ends = logs.stream().map(from::end).toList();
    int mostNodes =
        ServiceLimits.read(to)
            .orElseThrow(
                () ->
                    new SetupException(
                        "The service of "
                            + to.topics().prefix()
                            + " is of an earlier release, which would judge the copies afresh. Start it with this one."))
            .maxNodes();
    for (TopicPartition log : logs) {
      RecordFates known =
          log.partition() < layout.partitions()
              ? RecordFates.of(new DeploymentTopics(from, serdes, layout), log.partition())
              : RecordFates.none();
      if (known.peakNodes() > mostNodes) {
        throw new SetupException(
            "A network has had "
                + known.peakNodes()
                + " nodes, and the new service takes "
                + mostNodes
                + ". Start it with a max.nodes that is at least the old one.");
      }
      fates.add(known);
      ordered.put(log.partition(), known.settled());
    }
    logs.forEach(this::findCopies);
    try (Producer<byte[], byte[]> producer = to.newProducer()) {
      logs.forEach(log -> copyOrdered(log, producer));
      copyTheRest(logs, producer);
      producer.flush();
    }
    throwFailure();
    if (!ends.equals(logs.stream().map(from::end).toList())) {
      throw new SetupException(
          "Events arrived in "
              + from.topics().events()
              + " during the copy, which is therefore incomplete. Stop its producers and its service, and migrate to another prefix.");
    }
    return copied;
  }

  /** Notes which records of other partitions have their copies here, and where the last one is. */
  private void findCopies(TopicPartition log) {
    try (PartitionReader cursor = open(log)) {
      for (ConsumerRecord<byte[], byte[]> record = cursor.take();
          record != null;
          record = cursor.take()) {
        OriginHeader origin = OriginHeader.of(record.headers());
        if (origin != null) {
          passedOn.merge(origin.partition(), origin.offset() + 1, Math::max);
          ordered.merge(log.partition(), record.offset() + 1, Math::max);
        }
      }
    }
  }

  private void copyOrdered(TopicPartition log, Producer<byte[], byte[]> producer) {
    long end = ordered.getOrDefault(log.partition(), 0L);
    try (PartitionReader cursor = open(log)) {
      for (ConsumerRecord<byte[], byte[]> record = cursor.take();
          record != null && record.offset() < end;
          record = cursor.take()) {
        byte[] key = routingKey(record);
        if (!isMisplaced(record, key)) {
          copy(record, key, producer);
        }
      }
    }
  }

  /**
   * What the old service never reached, such as everything in added partitions. A producer moves a
   * network to another partition when the count changes, so these go by the broker's clock.
   */
  private void copyTheRest(List<TopicPartition> logs, Producer<byte[], byte[]> producer) {
    List<PartitionReader> cursors = new ArrayList<>();
    try {
      logs.forEach(log -> cursors.add(open(log)));
      Queue<ConsumerRecord<byte[], byte[]>> heads =
          new PriorityQueue<>(
              Comparator.<ConsumerRecord<byte[], byte[]>>comparingLong(ConsumerRecord::timestamp)
                  .thenComparingInt(ConsumerRecord::partition));
      cursors.forEach(cursor -> Optional.ofNullable(cursor.take()).ifPresent(heads::add));
      while (!heads.isEmpty()) {
        ConsumerRecord<byte[], byte[]> record = heads.remove();
        byte[] key = routingKey(record);
        if (record.offset()
            >= (isMisplaced(record, key) ? passedOn : ordered)
                .getOrDefault(record.partition(), 0L)) {
          copy(record, key, producer);
        }
        Optional.ofNullable(cursors.get(record.partition()).take()).ifPresent(heads::add);
      }
    } finally {
      cursors.forEach(PartitionReader::close);
    }
  }

  /** What the service routes a record by, or null if it rejects the record where it lies. */
  private byte @Nullable [] routingKey(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    if (key != null && key.length > 0) {
      return key.length <= Limits.ID_BYTES ? key : null;
    }
    if (record.value() == null) {
      return null;
    }
    try {
      NetworkEvent event =
          serdes
              .events()
              .read(
                  record.value(),
                  record.headers(),
                  fates.get(record.partition()).rules(record.offset()));
      Ids.check(event);
      return event.networkId().getBytes(UTF_8);
    } catch (Refusal undecodable) {
      return null;
    }
  }

  private boolean isMisplaced(ConsumerRecord<byte[], byte[]> record, byte @Nullable [] key) {
    return key != null
        && Topics.home(key, layout.partitions()) != record.partition()
        && !fates.get(record.partition()).isRejected(record.offset());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the first failure.
  private void copy(
      ConsumerRecord<byte[], byte[]> record,
      byte @Nullable [] key,
      Producer<byte[], byte[]> producer) {
    throwFailure();
    Headers headers = OriginHeader.without(record.headers());
    MigratedHeader fate = fates.get(record.partition()).header(record);
    producer.send(
        new ProducerRecord<>(
            to.topics().events(),
            key == null ? 0 : Topics.home(key, newPartitions),
            key == null ? record.key() : key,
            record.value(),
            fate == null ? headers : fate.addTo(headers)),
        (receipt, error) -> failure.compareAndSet(null, error));
    copied++;
  }

  private void throwFailure() {
    Exception error = failure.get();
    if (error != null) {
      throw to.outage(error);
    }
  }

  private PartitionReader open(TopicPartition log) {
    PartitionReader cursor = new PartitionReader(from, log, 0);
    cursor.settle();
    return cursor;
  }

  private static List<TopicPartition> logs(Cluster cluster) {
    String topic = cluster.topics().events();
    return IntStream.range(0, cluster.partitions(topic).orElse(0))
        .mapToObj(p -> new TopicPartition(topic, p))
        .toList();
  }
}
