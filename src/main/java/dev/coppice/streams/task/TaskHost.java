package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.ledger.LedgerHost;
import dev.coppice.ledger.LogRecord;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.Rejection;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.PlanEntry;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import dev.coppice.network.model.RulesVersion;
import dev.coppice.streams.snapshots.PartitionIndexer;
import dev.coppice.wire.avro.RecommendationParts;
import dev.coppice.wire.kafka.OriginHeader;
import dev.coppice.wire.kafka.PartPlace;
import dev.coppice.wire.kafka.Receipt;
import dev.coppice.wire.serde.TopicSerde;
import dev.coppice.wire.stores.StoreFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Gives a task's ledger its networks, and writes what it decides to the stores and the topics. */
final class TaskHost implements LedgerHost, PartitionIndexer.Task {
  /** The most networks whose waiting parts are measured. */
  private static final int MAX_MEASURED = 10_000;

  /** W3C trace context, which goes from an event to its outcome. */
  private static final List<String> TRACE_HEADERS = List.of("traceparent", "tracestate");

  private static final int MOST_TRACE_BYTES = 8192;

  private final TaskDependencies shared;
  private final ProcessorContext<byte[], PartitionedValue> context;
  private final TaskStores stores;
  private final int partition;
  private final PartitionIndexer indexer;

  /** The bytes of each network's parts since its last version. */
  private final Map<String, Long> partBytes = new HashMap<>();

  private StoreFormat.Progress progress;
  private long startedAt;
  private @Nullable Network judged;
  private @Nullable LogRecord current;

  TaskHost(
      TaskDependencies shared,
      ProcessorContext<byte[], PartitionedValue> context,
      TaskStores stores) {
    this.shared = shared;
    this.context = context;
    this.stores = stores;
    this.partition = context.taskId().partition();
    progress = stores.progress();
    shared.starts().started(partition, progress.offset() + 1);
    indexer =
        new PartitionIndexer(
            shared.snapshots(),
            partition,
            this,
            (topic, key, value) ->
                forward(
                    topic.equals(shared.topics().index())
                        ? CoppiceTopology.INDEX
                        : CoppiceTopology.SNAPSHOTS,
                    key,
                    value,
                    System.currentTimeMillis(),
                    new RecordHeaders()));
  }

  PartitionIndexer indexer() {
    return indexer;
  }

  /** Call once the ledger has settled the record. */
  void end(LogRecord record) {
    progress =
        new StoreFormat.Progress(
            record.source().offset(), Math.max(progress.timestamp(), record.source().timestamp()));
    stores.save(progress);
    current = null;
  }

  @Override
  public LogPosition progress() {
    return new LogPosition(partition, progress.offset(), progress.timestamp());
  }

  @Override
  public List<NetworkHead> heads() {
    return stores.heads();
  }

  @Override
  public OptionalLong firstWaitingPart() {
    return stores.firstPart();
  }

  @Override
  public boolean hasTime() {
    return !shared.limit().isReached();
  }

  /** Call before the ledger is given each record. */
  void begin(LogRecord record) {
    current = record;
    judged = null;
  }

  @Override
  public NetworkEvent decode(LogRecord record, byte[] value, RulesVersion rules) {
    Refusal unknown = shared.schemas().unknownAt(partition, record.source().offset());
    if (unknown != null) {
      throw unknown;
    }
    return shared
        .retry()
        .persist(() -> shared.serdes().events().read(value, record.headers(), rules));
  }

  @Override
  public void read(LogPosition record, RulesVersion rules) {
    context.forward(
        new Record<>(
            null,
            new PartitionedValue(partition, new Receipt(record.offset(), rules.number()).encode()),
            record.timestamp(),
            new RecordHeaders()),
        CoppiceTopology.RECEIPTS);
  }

  @Override
  public Network network(String networkId) {
    startedAt = System.nanoTime();
    Network network = shared.cache().get(this, networkId);
    if (network == null) {
      network = stores.load(networkId);
      if (network == null) {
        return new Network(networkId);
      }
      shared.meters().loaded();
      shared.cache().put(this, network);
    }
    if (current != null) {
      judged = network;
      indexer.beforeEdit(network);
    }
    return network;
  }

  @Override
  public Rules rules(LogPosition event) {
    return shared.rules();
  }

  @Override
  public NodeSink sink() {
    return stores.trees();
  }

  @Override
  public List<String> withOutdatedChunks() {
    return stores.trees().withOutdatedChunks();
  }

  @Override
  public void rewriteChunks(String networkId) {
    stores.trees().rewrite(networkId, network(networkId).numberedNodes());
  }

  @Override
  public void accepted(Network network, Recommendation result, List<PartPlace> parts) {
    shared.meters().accepted(System.nanoTime() - startedAt);
    stores.save(network);
    shared.cache().put(this, network);
    String networkId = result.networkId();
    long time = result.timestamp();
    List<Future<RecordMetadata>> receipts = new ArrayList<>(1);
    long bytes = 0;
    for (Recommendation part : RecommendationParts.split(result)) {
      Headers headers = trace(result);
      PartPlace.addTo(headers, part.part() == 1 ? parts : List.of());
      byte[] value = encode(shared.serdes().recommendations(), part, headers);
      bytes += value.length;
      receipts.add(
          forward(
              CoppiceTopology.RECOMMENDATIONS, networkId.getBytes(UTF_8), value, time, headers));
    }
    long eventBytes =
        recordBytes()
            + (parts.isEmpty() ? 0 : Objects.requireNonNullElse(partBytes.remove(networkId), 0L));
    indexer.accepted(
        result,
        new PartitionIndexer.Sent(
            receipts.get(0),
            receipts.get(receipts.size() - 1),
            bytes,
            eventBytes,
            PartPlace.firstOffset(parts, result.sourceOffset())));
    for (String id : result.added()) {
      publish(
          CoppiceTopology.PLANS,
          planKey(networkId, id),
          shared.serdes().plans(),
          new PlanEntry(networkId, id, result.version(), time),
          time,
          new RecordHeaders());
    }
    for (String id : result.removed()) {
      Headers headers =
          new RecordHeaders()
              .add(Topics.VERSION_HEADER, Long.toString(result.version()).getBytes(UTF_8));
      context.forward(
          new Record<>(
              planKey(networkId, id), new PartitionedValue(partition, null), time, headers),
          CoppiceTopology.PLANS);
    }
  }

  @Override
  public void rejected(byte @Nullable [] key, Rejection rejection) {
    shared.meters().rejected(rejection.reason());
    publish(
        CoppiceTopology.REJECTIONS,
        key,
        shared.serdes().rejections(),
        rejection,
        rejection.timestamp(),
        trace(rejection));
    if (judged != null) {
      // Undoing the event may have changed what the network weighs.
      shared.cache().put(this, judged);
    }
  }

  @Override
  public void passOn(LogRecord record, byte[] key, int home) {
    shared.meters().passedOn();
    LogPosition source = record.source();
    Headers headers =
        new OriginHeader(source.partition(), source.offset()).addedTo(record.headers());
    context.forward(
        new Record<>(key, new PartitionedValue(home, record.value()), source.timestamp(), headers),
        CoppiceTopology.PASSED_ON);
  }

  @Override
  public void staged(String networkId) {
    shared.meters().staged();
    if (partBytes.size() > MAX_MEASURED) {
      partBytes.clear();
    }
    partBytes.merge(networkId, recordBytes(), Long::sum);
  }

  private long recordBytes() {
    byte[] value = current == null ? null : current.value();
    return value == null ? 0 : value.length;
  }

  private <T> void publish(
      String sink,
      byte @Nullable [] key,
      TopicSerde<T> serde,
      T value,
      long time,
      Headers headers) {
    context.forward(
        new Record<>(
            key, new PartitionedValue(partition, encode(serde, value, headers)), time, headers),
        sink);
  }

  private <T> byte[] encode(TopicSerde<T> serde, T value, Headers headers) {
    return shared.retry().persist(() -> serde.write(value, headers));
  }

  private Future<RecordMetadata> forward(
      String sink, byte @Nullable [] key, byte[] value, long time, Headers headers) {
    return shared
        .sent()
        .receiptOf(
            () ->
                context.forward(
                    new Record<>(key, new PartitionedValue(partition, value), time, headers),
                    sink));
  }

  private static byte[] planKey(String networkId, String nodeId) {
    return Topics.planKey(networkId, nodeId).getBytes(UTF_8);
  }

  /** An abandoned event's rejection is not that of the record at hand, and gets none. */
  private Headers trace(Outcome outcome) {
    Headers trace = new RecordHeaders();
    if (current != null && current.source().offset() == outcome.sourceOffset()) {
      for (String name : TRACE_HEADERS) {
        Header header = current.headers().lastHeader(name);
        if (header != null && header.value() != null && header.value().length <= MOST_TRACE_BYTES) {
          trace.add(header);
        }
      }
    }
    return trace;
  }
}
