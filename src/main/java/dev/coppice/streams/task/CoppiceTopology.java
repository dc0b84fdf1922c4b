package dev.coppice.streams.task;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * One source, one processor with its stores, and a sink for each topic. All bytes, so nothing fails
 * on the way in.
 */
public final class CoppiceTopology {
  static final String PASSED_ON = "passed-on";
  static final String RECOMMENDATIONS = "recommendations";
  static final String PLANS = "plans";
  static final String REJECTIONS = "rejections";

  static final String RECEIPTS = "receipts";
  static final String SNAPSHOTS = "snapshots";
  static final String INDEX = "index";
  private static final String SOURCE = "events";
  private static final String PROCESSOR = "solve";

  private CoppiceTopology() {}

  public static Topology build(TaskDependencies shared) {
    // The default extractor fails on a record without a time.
    TimestampExtractor time = (record, partitionTime) -> Math.max(0, record.timestamp());
    Topology topology =
        new Topology()
            .addSource(
                AutoOffsetReset.earliest(),
                SOURCE,
                time,
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                shared.topics().events())
            .addProcessor(PROCESSOR, () -> new EventProcessor(shared), SOURCE);
    TaskStores.builders(shared.partitions())
        .forEach(store -> topology.addStateStore(store, PROCESSOR));
    sink(topology, PASSED_ON, shared.topics().events());
    sink(topology, RECOMMENDATIONS, shared.topics().recommendations());
    sink(topology, PLANS, shared.topics().plans());
    sink(topology, REJECTIONS, shared.topics().rejections());
    sink(topology, RECEIPTS, shared.topics().receipts());
    sink(topology, SNAPSHOTS, shared.topics().snapshots());
    sink(topology, INDEX, shared.topics().index());
    return topology;
  }

  @SuppressWarnings(
      "removal") // The partitioner's one abstract method is deprecated, but must be given.
  private static void sink(Topology topology, String name, String topic) {
    Serializer<PartitionedValue> bytes = (to, addressed) -> addressed.value();
    StreamPartitioner<byte[], PartitionedValue> place =
        (to, key, addressed, count) -> Optional.of(Set.of(addressed.partition()));
    topology.addSink(name, topic, new ByteArraySerializer(), bytes, place, PROCESSOR);
  }
}
