package dev.coppice.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.Deployment;
import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Amounts;
import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Tree;
import dev.coppice.streams.StreamsSettings;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * Bare topologies on a deployment's topics, with the service's Kafka settings. Those that are given
 * a backlog commit as the service does with one, and the pass-through as it does without.
 */
final class Baselines {
  private Baselines() {}

  static KafkaStreams passThrough(Deployment topics) {
    return start(
        topics, withSink(topics, source(topics), "in"), StreamsSettings.of(topics.settings));
  }

  /** Decodes nothing: puts the record's bytes under one of {@code keys} keys, and forwards it. */
  static KafkaStreams onePut(Deployment topics, int keys) {
    return withPut(topics, keys, record -> {});
  }

  /**
   * As {@link #onePut}, after editing flat arrays and solving them with Newton's method. It skips
   * structural edits, the delta and the hash, which flatters it.
   */
  static KafkaStreams fromScratch(Deployment topics, int keys, Map<String, Sample> trees) {
    return withPut(
        topics,
        keys,
        record -> {
          NetworkEvent event = topics.serdes.events().read(record.value(), record.headers());
          Sample tree = trees.get(event.networkId());
          Change change = event.changes().get(0);
          int v = Integer.parseInt(change.nodeId().substring("node-".length()));
          if (v < tree.size() && change.parentId() == null) {
            (change.profit() != null ? tree.profit : tree.cost)[v] =
                Amounts.parse(change.profit() != null ? change.profit() : change.cost());
          }
          record
              .headers()
              .add(
                  "size",
                  Integer.toString(
                          Algorithm.NEWTON
                              .solve(new Tree(tree.parent, tree.profit, tree.cost))
                              .size())
                      .getBytes(UTF_8));
        });
  }

  private static KafkaStreams withPut(
      Deployment topics, int keys, Consumer<Record<byte[], byte[]>> work) {
    Topology topology =
        source(topics)
            .addProcessor(
                "put",
                () ->
                    new Processor<byte[], byte[], byte[], byte[]>() {
                      private final SplittableRandom random = new SplittableRandom(1);
                      private ProcessorContext<byte[], byte[]> context;
                      private KeyValueStore<byte[], byte[]> store;

                      @Override
                      public void init(ProcessorContext<byte[], byte[]> given) {
                        context = given;
                        store = given.getStateStore("store");
                      }

                      @Override
                      public void process(Record<byte[], byte[]> record) {
                        work.accept(record);
                        store.put(
                            ByteBuffer.allocate(26).putInt(22, random.nextInt(keys)).array(),
                            record.value());
                        context.forward(record);
                      }
                    },
                "in");
    topology.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore("store"), Serdes.ByteArray(), Serdes.ByteArray()),
        "put");
    Properties config = StreamsSettings.of(topics.settings);
    StreamsSettings.paceCommits(topics.settings, config);
    return start(topics, withSink(topics, topology, "put"), config);
  }

  static Topology source(Deployment topics) {
    return new Topology()
        .addSource(
            "in",
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer(),
            topics.cluster.topics().events());
  }

  private static Topology withSink(Deployment topics, Topology topology, String last) {
    return topology.addSink(
        "out",
        topics.cluster.topics().recommendations(),
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        last);
  }

  static KafkaStreams start(Deployment topics, Topology topology, Properties config) {
    // The service makes the topics, so they have its settings too.
    topics.start().stop();
    topics.deleteLocalState();
    KafkaStreams streams = new KafkaStreams(topology, config);
    streams.start();
    return streams;
  }
}
