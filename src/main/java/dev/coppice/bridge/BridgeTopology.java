package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.bridge.feed.DebeziumReader;
import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.bridge.streets.RoutingThreads;
import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.bridge.table.StateFormat;
import dev.coppice.bridge.table.TableStore;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stateless tasks decode the table's topic and the service's outcomes, and pass them to a topic of
 * one partition. There the {@link SyncProcessor} sees a row leave one network and enter another in
 * one step.
 *
 * @param feeds the table of {@code --from-topic}, and then that of {@code --nodes-topic} if any
 * @param awaitsTransactions whether the topic of transactions is yet to be made
 * @param notes for people, beside the log
 */
record BridgeTopology(
    Settings settings,
    List<BrokerTopics> feeds,
    boolean awaitsTransactions,
    FeedOptions options,
    Serdes serdes,
    RegistryRetry retry,
    BridgeMeters meters,
    Consumer<String> notes) {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);
  private static final Serde<byte[]> BYTES = new ByteArraySerde();

  /** The default extractor fails on a record without a time. */
  private static final TimestampExtractor TIME =
      (record, partitionTime) -> Math.max(0, record.timestamp());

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
                Stores.persistentKeyValueStore(SyncProcessor.STORE), new StringSerde(), BYTES)
            .withCachingEnabled());
    StreamPartitioner<byte[], byte[]> home =
        (topic, key, value, count) -> Optional.of(Set.of(Topics.home(key, eventPartitions)));
    String transactions = feeds.get(0).transactions();
    List<String> sources =
        Stream.concat(feeds.stream().map(BrokerTopics::rows), Stream.of(topics.recommendations()))
            .toList();
    List<String> others =
        Stream.concat(Stream.of(topics.rejections()), Stream.ofNullable(transactions)).toList();
    // Only a pattern can name a topic that does not exist yet. It must match another from the
    // start, or the running task has no source for the new one.
    KStream<byte[], byte[]> records =
        builder.stream(sources, source("feed"))
            .merge(
                awaitsTransactions
                    ? builder.stream(
                        Pattern.compile(
                            others.stream().map(Pattern::quote).collect(Collectors.joining("|"))),
                        source("others"))
                    : builder.stream(others, source("others")));
    records
        .process(() -> new FeedProcessor(registry), Named.as("read-rows"))
        .merge(records.process(OutcomeProcessor::new, Named.as("read-outcomes")))
        .repartition(Repartitioned.with(BYTES, BYTES).withName("changes").withNumberOfPartitions(1))
        .process(
            () ->
                new SyncProcessor(
                    store -> open(store, registry),
                    meters,
                    (event, headers) -> retry.persist(() -> serdes.events().write(event, headers))),
            Named.as("sync"),
            SyncProcessor.STORE)
        .to(topics.events(), Produced.with(BYTES, BYTES, home));
    return builder.build();
  }

  private Sync open(TableStore store, RegistryClient registry) {
    long now = System.currentTimeMillis();
    if (options instanceof StreetOptions streets) {
      return new StreetSync(store, feeds, streets, new RoutingThreads(), meters, notes, now);
    }
    BrokerTopics feed = feeds.get(0);
    return new TableSync(
        store,
        feed,
        () -> feed.earliestColumns(reader(feed.rows(), registry)),
        (TableOptions) options,
        meters,
        notes,
        now);
  }

  private boolean isFeed(String topic) {
    return feeds.stream().anyMatch(feed -> feed.has(topic));
  }

  private static Consumed<byte[], byte[]> source(String name) {
    return Consumed.with(BYTES, BYTES, TIME, AutoOffsetReset.earliest()).withName(name);
  }

  private DebeziumReader reader(String topic, RegistryClient registry) {
    return new DebeziumReader(
        topic,
        (id, subject) ->
            retry.persist(() -> registry.schema(id, subject)).map(RegistryClient.Stored::avro));
  }

  /** A broker may refuse the source's time, and its headers are of no use further on. */
  private static Record<byte[], byte[]> message(byte[] bytes) {
    return new Record<>(ANY_KEY, bytes, System.currentTimeMillis());
  }

  private final class FeedProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final RegistryClient registry;
    private final Map<String, DebeziumReader> readers = new HashMap<>();

    FeedProcessor(RegistryClient registry) {
      this.registry = registry;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      var place = context().recordMetadata().orElseThrow();
      if (!isFeed(place.topic())) {
        return;
      }
      DebeziumReader reader =
          readers.computeIfAbsent(place.topic(), topic -> reader(topic, registry));
      boolean isRow = !place.topic().equals(feeds.get(0).transactions());
      FeedRecord decoded =
          new FeedRecord(
              new TopicPartition(place.topic(), place.partition()),
              place.offset(),
              isRow
                  ? reader.read(record.key(), record.value(), record.headers(), record.timestamp())
                  : null,
              isRow ? null : reader.readEnd(record.value(), record.headers(), record.timestamp()));
      context().forward(message(StateFormat.encode(decoded)));
    }
  }

  private final class OutcomeProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    @Override
    public void process(Record<byte[], byte[]> record) {
      if (record.key() == null
          || record.value() == null
          || isFeed(context().recordMetadata().orElseThrow().topic())) {
        return;
      }
      String networkId = new String(record.key(), UTF_8);
      if (record.key().length > Limits.ID_BYTES
          || (options.networkId() != null && !options.networkId().equals(networkId))) {
        return;
      }
      try {
        retry
            .persist(() -> decode(networkId, record))
            .forEach(bytes -> context().forward(message(bytes)));
      } catch (Refusal noOutcome) {
        LOG.warn(
            "Skipping a record of {} that is no outcome. {}",
            Text.quote(networkId),
            noOutcome.getMessage());
      }
    }

    /** No messages for a recommendation's later parts. */
    private List<byte[]> decode(String networkId, Record<byte[], byte[]> record) {
      if (settings.topics().rejections().equals(context().recordMetadata().orElseThrow().topic())) {
        Rejection no = serdes.rejections().read(record.value(), record.headers());
        return List.of(
            BridgeFormat.answer(
                new Answer(
                    networkId,
                    no.eventId(),
                    0,
                    no.timestamp(),
                    no.reason() + ": " + no.message(),
                    no.limit())));
      }
      Recommendation yes = serdes.recommendations().read(record.value(), record.headers());
      if (yes.part() > 1) {
        return List.of();
      }
      byte[] answer =
          BridgeFormat.answer(
              new Answer(networkId, yes.eventId(), yes.version(), yes.timestamp(), null, null));
      return options instanceof StreetOptions
          ? List.of(answer, BridgeFormat.objective(new LiveObjective(networkId, yes.objective())))
          : List.of(answer);
    }
  }
}
