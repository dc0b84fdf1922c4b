package dev.coppice.streams.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.config.KeyCheck;
import dev.coppice.config.Settings;
import dev.coppice.streams.intake.TransactionLimit;
import dev.coppice.wire.stores.StoreFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.internals.ProcessorContextImpl;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.processor.internals.StreamTask;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.RocksDBStore;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * What Coppice takes for granted of Kafka's classes that are not its API. An upgrade may fail
 * these.
 */
class KafkaInternalsTest {
  @Test
  void aRecordsContextHoldsItsBytesUntilTheyAreFreed() {
    inAProcessor(
        context -> {
          ProcessorRecordContext place =
              (ProcessorRecordContext) context.recordMetadata().orElseThrow();
          assertThat(place.sourceRawValue()).isNotNull();
          place.freeRawRecord();
          assertThat(place.sourceRawValue()).isNull();
        });
  }

  @Test
  void aHeldTaskTakesNoRecordUntilItHasCommitted() {
    inAProcessor(
        context -> {
          StreamTask task =
              (StreamTask)
                  ReflectionSupport.tryToReadFieldValue(
                          ReflectionSupport.findFields(
                                  ProcessorContextImpl.class,
                                  field -> field.getType() == StreamTask.class,
                                  HierarchyTraversalMode.TOP_DOWN)
                              .get(0),
                          context)
                      .toOptional()
                      .orElseThrow();
          TopicPartition in = new TopicPartition("in", 0);
          task.addRecords(
              in,
              List.of(
                  new ConsumerRecord<>(
                      "in",
                      0,
                      1,
                      1,
                      TimestampType.CREATE_TIME,
                      0,
                      0,
                      new byte[0],
                      new byte[0],
                      new RecordHeaders(),
                      Optional.empty())));
          assertThat(task.isProcessable(0)).isTrue();
          TransactionLimit limit = new TransactionLimit(Duration.ofMinutes(1), System::nanoTime);
          limit.started(context);
          limit.commitNow();
          assertThat(task.isProcessable(0)).isFalse();
          assertThat(task.commitNeeded() && task.commitRequested()).isTrue();
          task.postCommit(false);
          assertThat(task.isProcessable(0)).isTrue();
        });
  }

  @Test
  void aTaskCanEmptyTheCacheOfItsStore() {
    inAProcessor(
        context -> {
          TaskStores stores = new TaskStores(context, StoredNodes.NO_CHUNKS);
          stores.save(new StoreFormat.Progress(1, 1));
          // This count is of the store below the cache.
          KeyValueStore<Bytes, byte[]> networks = context.getStateStore(StoreFormat.NETWORKS);
          assertThat(networks.approximateNumEntries()).isZero();
          stores.logCachedWrites();
          assertThat(networks.approximateNumEntries()).isOne();
        });
  }

  @Test
  void theKeysOfKafkaStreamsAreFoundByReflection() {
    List<String> warnings = new ArrayList<>();
    KeyCheck.check(
        new Settings(Map.of("num.standby.replicas", "1", "probing.rebalance.interval.ms", "60000")),
        warnings::add);
    assertThat(warnings).isEmpty();
  }

  /** Kafka Streams asks a store what it is, and {@link BatchedStore} would hide a new answer. */
  @Test
  void theStoreBelowIsNothingMoreThanWhatIsForwarded() {
    assertThat(Stores.persistentKeyValueStore("nodes").get())
        .isExactlyInstanceOf(RocksDBStore.class);
    assertThat(List.of(RocksDBStore.class.getInterfaces()))
        .map(Class::getSimpleName)
        .containsExactlyInAnyOrder("KeyValueStore", "BatchWritingStore");
  }

  /** Runs the check while the first record is being processed. */
  private static void inAProcessor(Consumer<ProcessorContext<Void, Void>> check) {
    AtomicInteger records = new AtomicInteger();
    Topology topology =
        new Topology()
            .addSource("in", new ByteArrayDeserializer(), new ByteArrayDeserializer(), "in")
            .addProcessor(
                "check",
                () ->
                    new ContextualProcessor<byte[], byte[], Void, Void>() {
                      @Override
                      public void process(Record<byte[], byte[]> record) {
                        if (records.getAndIncrement() == 0) {
                          check.accept(context());
                        }
                      }
                    },
                "in");
    TaskStores.builders(1).forEach(store -> topology.addStateStore(store, "check"));
    Properties config = new Properties();
    config.put("processing.guarantee", "exactly_once_v2");
    try (TopologyTestDriver driver = new TopologyTestDriver(topology, config)) {
      driver
          .createInputTopic("in", new ByteArraySerializer(), new ByteArraySerializer())
          .pipeInput(new byte[1], new byte[1]);
    }
    assertThat(records).hasPositiveValue();
  }
}
