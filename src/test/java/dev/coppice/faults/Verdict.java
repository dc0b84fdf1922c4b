package dev.coppice.faults;

import static dev.coppice.faults.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.Deployment;
import dev.coppice.history.DeploymentTopics;
import dev.coppice.history.Progress;
import dev.coppice.history.audit.Audit;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.KafkaSettings;
import java.time.Duration;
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
    return on(audit(cluster, records), new Outcomes(cluster), records, expected);
  }

  /** For a run whose topics have been cut, so that the audit meets only some of its records. */
  static Verdict afterDeletions(Cluster cluster, Load load, Outcomes outcomes) {
    int records = load.finish();
    eventually("every outcome").until(() -> outcomes.gather().size() >= load.expected().size());
    return on(
        eventually("no pending record")
            .until(() -> counts(cluster), counts -> counts.get("pending") == 0),
        outcomes,
        records,
        load.expected());
  }

  private static Verdict on(
      Map<String, Long> counts,
      Outcomes outcomes,
      int records,
      Map<String, Script.Result> expected) {
    assertThat(counts).containsEntry("incompleteEvents", 0L).containsEntry("unknownSchemas", 0L);
    assertThat(counts.get("stagedParts")).isPositive();
    Map<String, Script.Result> found = outcomes.gather();
    expected.forEach((id, result) -> assertThat(found.get(id)).as(id).isEqualTo(result));
    assertThat(found.size()).isEqualTo(expected.size());
    Verdict verdict = new Verdict(counts, outcomes.aborted());
    System.out.println(expected.size() + " events in " + records + " records: " + verdict);
    return verdict;
  }

  /** Audits, proving every version, until this many records and their copies are settled. */
  static Map<String, Long> audit(Cluster cluster, long records) {
    return eventually(records + " settled records")
        .until(
            () -> counts(cluster),
            counts ->
                counts.get("pending") == 0
                    && counts.get("records") == records + counts.get("passedOn"));
  }

  private static Map<String, Long> counts(Cluster cluster) {
    return new Audit(DeploymentTopics.of(cluster), null, true, List.of())
        .run(Progress.NONE)
        .tally()
        .counts();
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
