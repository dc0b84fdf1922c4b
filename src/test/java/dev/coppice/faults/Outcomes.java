package dev.coppice.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Outcome;
import dev.coppice.wire.kafka.Cluster;
import dev.coppice.wire.kafka.PartitionReader;
import dev.coppice.wire.serde.Serdes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Each event's one outcome, gathered as a run goes on, so that the topics may then be cut. */
final class Outcomes {
  private final Cluster cluster;
  private final Serdes serdes;
  private final Map<String, Script.Result> found = new HashMap<>();
  private final Map<TopicPartition, Long> read = new HashMap<>();
  private long aborted;

  Outcomes(Cluster cluster) {
    this.cluster = cluster;
    serdes = Serdes.of(cluster.settings());
  }

  /** By event id, with all that is committed or being committed now. */
  Map<String, Script.Result> gather() {
    for (String topic :
        List.of(cluster.topics().recommendations(), cluster.topics().rejections())) {
      new Probe(cluster).partitions(topic).forEach(this::gather);
    }
    return found;
  }

  /**
   * Outcomes that were written and then rolled back, which shows that a fault hit a transaction.
   */
  long aborted() {
    return aborted;
  }

  private void gather(TopicPartition log) {
    long from = read.getOrDefault(log, 0L);
    try (PartitionReader committed = new PartitionReader(cluster, log, from)) {
      committed.settle();
      boolean accepted = log.topic().equals(cluster.topics().recommendations());
      for (ConsumerRecord<byte[], byte[]> r = committed.take(); r != null; r = committed.take()) {
        Outcome outcome =
            (accepted ? serdes.recommendations() : serdes.rejections())
                .read(r.value(), r.headers());
        assertThat(found.put(outcome.eventId(), Script.Result.of(outcome)))
            .as("an earlier outcome of %s", outcome.eventId())
            .isNull();
        read.put(log, r.offset() + 1);
        aborted -= accepted ? 1 : 0;
      }
      read.put(log, committed.knownEnd());
      try (PartitionReader all =
          PartitionReader.uncommitted(cluster, log, from, accepted ? committed.knownEnd() : from)) {
        while (all.take() != null) {
          aborted++;
        }
      }
    }
  }
}
