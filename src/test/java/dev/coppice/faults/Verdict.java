package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.KafkaSettings;
import dev.coppice.wire.serde.Serdes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The judgement on a run that kept the promise.
 *
 * @param counts those of the audit
 * @param aborted recommendations that were written and then rolled back, which shows that a fault
 *     hit a transaction
 */
record Verdict(Map<String, Long> counts, long aborted) {
  /** Ends the load, and checks each event's one outcome with the audit and with a fresh solve. */
  static Verdict on(Cluster cluster, Load load) {
    int records = load.finish();
    load.awaitProgress();
    return on(cluster, records, load.expected());
  }

  static Verdict on(Cluster cluster, int records, Map<String, Script.Result> expected) {
    Map<String, Long> counts = audit(cluster, records);
    assertThat(counts).containsEntry("incompleteEvents", 0L).containsEntry("unknownSchemas", 0L);
    assertThat(counts.get("stagedParts")).isPositive();
    Serdes serdes = Serdes.of(cluster.settings());
    Map<String, Script.Result> found = new HashMap<>();
    Consumer<Outcome> once =
        outcome ->
            assertThat(found.put(outcome.eventId(), Script.Result.of(outcome)))
                .as("an earlier outcome of %s", outcome.eventId())
                .isNull();
    String accepted = cluster.topics().recommendations();
    long committed =
        read(
            cluster,
            accepted,
            "read_committed",
            r -> once.accept(serdes.recommendations().read(r.value(), r.headers())));
    read(
        cluster,
        cluster.topics().rejections(),
        "read_committed",
        r -> once.accept(serdes.rejections().read(r.value(), r.headers())));
    expected.forEach((id, result) -> assertThat(found.get(id)).as(id).isEqualTo(result));
    assertThat(found.size()).isEqualTo(expected.size());
    Verdict verdict =
        new Verdict(counts, read(cluster, accepted, "read_uncommitted", r -> {}) - committed);
    System.out.println(expected.size() + " events in " + records + " records: " + verdict);
    return verdict;
  }

  /** Audits, proving every version, until this many records and their copies are settled. */
  static Map<String, Long> audit(Cluster cluster, long records) {
    return eventually(records + " settled records")
        .until(
            () ->
                new Audit(DeploymentTopics.of(cluster), null, true, List.of())
                    .run(Progress.NONE)
                    .tally()
                    .counts(),
            counts ->
                counts.get("pending") == 0
                    && counts.get("records") == records + counts.get("passedOn"));
  }

  /** Shows {@code each} a whole topic, and returns the number of records. */
  static long read(
      Cluster cluster,
      String topic,
      String isolation,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Map<String, Object> config = KafkaSettings.common(cluster.settings());
    config.putAll(Map.of("isolation.level", isolation, "fetch.max.wait.ms", "20"));
    Map<TopicPartition, Long> ends =
        new Probe(cluster)
            .partitions(topic).stream().collect(Collectors.toMap(log -> log, cluster::end));
    AtomicLong count = new AtomicLong();
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(ends.keySet());
      consumer.seekToBeginning(ends.keySet());
      long deadline = System.nanoTime() + Deployment.PATIENCE.toNanos();
      while (ends.keySet().stream().anyMatch(log -> consumer.position(log) < ends.get(log))) {
        assertThat(System.nanoTime() - deadline)
            .as("the wait for the end of %s", topic)
            .isNegative();
        consumer
            .poll(Duration.ofMillis(50))
            .forEach(each.andThen(record -> count.incrementAndGet()));
      }
    }
    return count.get();
  }
}
