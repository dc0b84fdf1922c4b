package dev.coppice.bench;

import dev.coppice.Deployment;
import dev.coppice.streams.StreamsSettings;
import dev.coppice.streams.task.TaskStores;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * A topology that reads and writes what a service of one partition has just read and written, and
 * decodes and solves nothing. The records are copied from the service's topics before the clock
 * starts, and each topic's are spread evenly over the events. A changelog's records are put into
 * the service's own kind of store, so a write that the service's cache merged is not made at all.
 */
final class Floor implements AutoCloseable {
  private static final String PROCESSOR = "replay";
  private static final String EVENTS = ".events";

  /** Topics go by what follows the prefix in their names. */
  private static final List<String> SINKS =
      List.of(".recommendations", ".plans", ".rejections", ".receipts");

  private static final List<String> STORES =
      TaskStores.builders(1).stream().map(store -> store.name()).toList();
  private static final List<String> OUTPUTS =
      Stream.concat(SINKS.stream(), STORES.stream().map(Floor::changelog)).toList();

  /** What to write for some events, in the order of {@link #OUTPUTS}. */
  private record Round(int events, List<Recording> outputs) {}

  private final Deployment service;
  private final Deployment own;
  private final KafkaStreams streams;
  private final Map<String, Long> copiedUpTo = new LinkedHashMap<>();
  private final Map<String, Long> lastRoundFrom = new LinkedHashMap<>();
  private volatile Round round = new Round(0, List.of());

  @SuppressWarnings("removal") // The partitioner's one abstract method is deprecated.
  Floor(Deployment service, Deployment own) {
    this.service = service;
    this.own = own;
    Topology topology = Baselines.source(own).addProcessor(PROCESSOR, Replay::new, "in");
    TaskStores.builders(1).forEach(store -> topology.addStateStore(store, PROCESSOR));
    StreamPartitioner<byte[], byte[]> first = (topic, key, value, count) -> Optional.of(Set.of(0));
    for (String sink : SINKS) {
      topology.addSink(
          sink,
          partition(own, sink).topic(),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          first,
          PROCESSOR);
    }
    // A round is one backlog, so it commits as the service does in one.
    Properties config = StreamsSettings.of(own.settings);
    StreamsSettings.paceCommits(own.settings, config);
    streams = Baselines.start(own, topology, config);
  }

  /** Events a second, on all that the service has done since the last call. */
  double repeat() {
    Recording events = copy(EVENTS);
    round = new Round(events.count(), OUTPUTS.stream().map(this::copy).toList());
    OUTPUTS.forEach(topic -> lastRoundFrom.put(topic, own.cluster.end(partition(own, topic))));
    return Driver.throughput(own, events.count(), () -> events.next(0));
  }

  /** Prints what each side wrote in the last round, and fails if a public topic differs. */
  void compare() {
    Table table =
        new Table(
            "Written in the last round",
            "Topic",
            "Records, service",
            "Records, floor",
            "Bytes, service",
            "Bytes, floor");
    for (int i = 0; i < OUTPUTS.size(); i++) {
      String topic = OUTPUTS.get(i);
      Recording theirs = round.outputs().get(i);
      Recording ours = new Recording(own.cluster, partition(own, topic), lastRoundFrom.get(topic));
      if (theirs.count() + ours.count() > 0) {
        table.row(topic.substring(1), theirs.count(), ours.count(), theirs.bytes(), ours.bytes());
      }
      if (SINKS.contains(topic)
          && (theirs.count() != ours.count() || theirs.bytes() != ours.bytes())) {
        throw new IllegalStateException("the floor did not write the service's " + topic);
      }
    }
  }

  @Override
  public void close() {
    streams.close();
  }

  private Recording copy(String topic) {
    TopicPartition partition = partition(service, topic);
    Recording copy = new Recording(service.cluster, partition, copiedUpTo.getOrDefault(topic, 0L));
    copiedUpTo.put(topic, service.cluster.end(partition));
    return copy;
  }

  private static String changelog(String store) {
    return "-" + store + "-changelog";
  }

  private static TopicPartition partition(Deployment deployment, String topic) {
    return new TopicPartition(deployment.cluster.topics().prefix() + topic, 0);
  }

  private final class Replay implements Processor<byte[], byte[], byte[], byte[]> {
    private List<Consumer<Record<byte[], byte[]>>> writers;
    private Round current;
    private long seen;
    private ProcessorContext<byte[], byte[]> task;

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      Stream<Consumer<Record<byte[], byte[]>>> sinks =
          SINKS.stream().map(sink -> record -> context.forward(record, sink));
      Stream<Consumer<Record<byte[], byte[]>>> stores =
          STORES.stream()
              .map(context::<KeyValueStore<Bytes, byte[]>>getStateStore)
              .map(store -> record -> store.put(Bytes.wrap(record.key()), record.value()));
      task = context;
      writers = Stream.concat(sinks, stores).toList();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A round is told from the next by identity.
    public void process(Record<byte[], byte[]> event) {
      if (current != round) {
        current = round;
        seen = 0;
      }
      seen++;
      for (int i = 0; i < writers.size(); i++) {
        Recording output = current.outputs().get(i);
        while ((long) output.played() * current.events() < seen * output.count()) {
          writers.get(i).accept(output.next(event.timestamp()));
        }
      }
      if (seen == current.events()) {
        task.commit();
      }
    }
  }
}
