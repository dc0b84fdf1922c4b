package dev.coppice.history.audit;

import static org.awaitility.Awaitility.await;

import dev.coppice.Deployment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;

/** A copy of a one-partition history, to be tampered with and written to topics of its own. */
final class Forgery {
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(long timestamp, byte[] key, byte[] value, Headers headers) {
    Entry withValue(byte[] other) {
      return new Entry(timestamp, key, other, headers);
    }
  }

  final List<Entry> events;
  final List<Entry> recommendations;
  final List<Entry> plans;
  final List<Entry> rejections;

  /** How many of the last events the service has not reached. */
  int pending;

  Forgery(Deployment source) {
    events = read(source, source.cluster.topics().events());
    recommendations = read(source, source.cluster.topics().recommendations());
    plans = read(source, source.cluster.topics().plans());
    rejections = read(source, source.cluster.topics().rejections());
  }

  Forgery(Forgery original) {
    events = new ArrayList<>(original.events);
    recommendations = new ArrayList<>(original.recommendations);
    plans = new ArrayList<>(original.plans);
    rejections = new ArrayList<>(original.rejections);
  }

  Deployment plant() {
    Deployment copy = new Deployment(1, Map.of());
    List<String> topics = copy.cluster.topics().partitioned();
    List<List<Entry>> contents = List.of(events, recommendations, plans, rejections);
    copy.cluster.await(
        copy.cluster
            .admin()
            .createTopics(topics.stream().map(topic -> new NewTopic(topic, 1, (short) 1)).toList())
            .all());
    await()
        .until(() -> topics.stream().allMatch(topic -> copy.cluster.partitions(topic).isPresent()));
    try (Producer<byte[], byte[]> producer = copy.cluster.newProducer()) {
      for (int i = 0; i < topics.size(); i++) {
        String topic = topics.get(i);
        contents.get(i).stream()
            .map(
                e ->
                    producer.send(
                        new ProducerRecord<>(
                            topic, 0, e.timestamp(), e.key(), e.value(), e.headers())))
            .toList()
            .forEach(copy.cluster::await);
      }
    }
    copy.cluster.await(
        copy.cluster
            .admin()
            .alterConsumerGroupOffsets(
                copy.cluster.topics().prefix(),
                Map.of(
                    new TopicPartition(topics.get(0), 0),
                    new OffsetAndMetadata(events.size() - pending)))
            .all());
    return copy;
  }

  private static List<Entry> read(Deployment source, String topic) {
    List<Entry> entries = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : source.records(topic)) {
      entries.add(new Entry(record.timestamp(), record.key(), record.value(), record.headers()));
    }
    return entries;
  }
}
