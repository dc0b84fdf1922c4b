package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.bridge.feed.DebeziumReader;
import dev.coppice.bridge.feed.RowChange;
import dev.coppice.bridge.feed.TableOptions;
import dev.coppice.config.Settings;
import dev.coppice.config.Topics;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Text;
import dev.coppice.streams.intake.RegistryRetry;
import dev.coppice.wire.registry.RegistryClient;
import dev.coppice.wire.serde.Serdes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes.ByteArraySerde;
import org.apache.kafka.common.serialization.Serdes.StringSerde;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stateless tasks decode the table's topic and the service's outcomes, and pass them to a topic of
 * one partition. There the {@link SyncProcessor} sees a row leave one network and enter another in
 * one step.
 *
 * @param orderedFeed whether the table's topic has one partition
 * @param notes for people, beside the log
 */
record BridgeTopology(
    Settings settings,
    String feedTopic,
    boolean orderedFeed,
    TableOptions options,
    Serdes serdes,
    RegistryRetry retry,
    BridgeMeters meters,
    Consumer<String> notes) {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final Serde<byte[]> BYTES = new ByteArraySerde();
  private static final int SKIPS_LOGGED = 100;

  /** Kafka Streams drops a record without a key when it repartitions. */
  private static final byte[] ANY_KEY = {};

  /** The names here name topics and stores, so they must never change. */
  @SuppressWarnings(
      "removal") // The partitioner's one abstract method is deprecated, but must be given.
  Topology build(int eventPartitions) {
    Topics topics = settings.topics();
    RegistryClient registry = new RegistryClient(settings);
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(SyncProcessor.STORE), new StringSerde(), BYTES));
    StreamPartitioner<byte[], byte[]> home =
        (topic, key, value, count) -> Optional.of(Set.of(Topics.home(key, eventPartitions)));
    source(builder, "feed", List.of(feedTopic))
        .process(() -> new FeedProcessor(registry), Named.as("read-rows"))
        .merge(
            source(builder, "outcomes", List.of(topics.recommendations(), topics.rejections()))
                .process(OutcomeProcessor::new, Named.as("read-outcomes")))
        .repartition(Repartitioned.with(BYTES, BYTES).withName("changes").withNumberOfPartitions(1))
        .process(
            () ->
                new SyncProcessor(
                    meters,
                    (event, headers) -> retry.persist(() -> serdes.events().write(event, headers))),
            Named.as("sync"),
            SyncProcessor.STORE)
        .to(topics.events(), Produced.with(BYTES, BYTES, home));
    return builder.build();
  }

  private static KStream<byte[], byte[]> source(
      StreamsBuilder builder, String name, List<String> topics) {
    // The default extractor fails on a record without a time.
    TimestampExtractor time = (record, partitionTime) -> Math.max(0, record.timestamp());
    return builder.stream(
        topics, Consumed.with(BYTES, BYTES, time, AutoOffsetReset.earliest()).withName(name));
  }

  /** A broker may refuse the source's time, and its headers are of no use further on. */
  private static Record<byte[], byte[]> message(byte[] bytes) {
    return new Record<>(ANY_KEY, bytes, System.currentTimeMillis());
  }

  private final class FeedProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final DebeziumReader reader;

    FeedProcessor(RegistryClient registry) {
      reader =
          new DebeziumReader(
              feedTopic,
              orderedFeed,
              options,
              (id, subject) ->
                  retry
                      .persist(() -> registry.schema(id, subject))
                      .map(RegistryClient.Stored::avro),
              notes);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      for (RowChange change : reader.read(record.key(), record.value(), record.headers())) {
        if (change instanceof RowChange.Put put) {
          context().forward(message(BridgeFormat.row(put.row())));
        } else if (change instanceof RowChange.Delete delete) {
          context().forward(message(BridgeFormat.delete(delete.key())));
        } else if (change instanceof RowChange.Truncate truncate) {
          context().forward(message(BridgeFormat.truncate(truncate.captured())));
        } else if (change instanceof RowChange.Skip skip) {
          long count = meters.skipped();
          if (count <= SKIPS_LOGGED || Long.bitCount(count) == 1) {
            var place = context().recordMetadata().orElseThrow();
            LOG.warn(
                "Skipping offset {} of {}-{} ({} so far). {}",
                place.offset(),
                feedTopic,
                place.partition(),
                count,
                skip.why());
          }
        }
      }
    }
  }

  private final class OutcomeProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      if (record.key() == null || record.value() == null) {
        return;
      }
      String networkId = new String(record.key(), UTF_8);
      if (record.key().length > Limits.ID_BYTES
          || (options.networkId() != null && !options.networkId().equals(networkId))) {
        return;
      }
      try {
        Answer answer = retry.persist(() -> decode(networkId, record));
        if (answer != null) {
          context().forward(message(BridgeFormat.answer(answer)));
        }
      } catch (Refusal noOutcome) {
        LOG.warn(
            "Skipping a record of {} that is no outcome. {}",
            Text.quote(networkId),
            noOutcome.getMessage());
      }
    }

    /** Null for a recommendation's later parts. */
    private @Nullable Answer decode(String networkId, Record<byte[], byte[]> record) {
      if (settings.topics().rejections().equals(context().recordMetadata().orElseThrow().topic())) {
        Rejection no = serdes.rejections().read(record.value(), record.headers());
        return new Answer(
            networkId,
            no.eventId(),
            0,
            no.timestamp(),
            no.reason() + ": " + no.message(),
            no.limit());
      }
      Recommendation yes = serdes.recommendations().read(record.value(), record.headers());
      return yes.part() > 1
          ? null
          : new Answer(networkId, yes.eventId(), yes.version(), yes.timestamp(), null, null);
    }
  }
}
