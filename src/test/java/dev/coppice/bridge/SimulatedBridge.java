package dev.coppice.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.bridge.feed.DebeziumReader;
import dev.coppice.bridge.feed.FeedRecord;
import dev.coppice.bridge.parents.TableOptions;
import dev.coppice.bridge.streets.RoutingThreads;
import dev.coppice.bridge.streets.StreetOptions;
import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.table.FeedOptions;
import dev.coppice.bridge.table.FeedTopics;
import dev.coppice.bridge.table.StateFormat;
import dev.coppice.bridge.table.TableStore;
import dev.coppice.cli.options.FeedFlags;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Outcome;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.wire.avro.AvroOutput;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The bridge's logic and real networks, with a map for its store and a clock that the test turns.
 */
final class SimulatedBridge {
  static final String ROWS = "db.public.nodes";
  static final String BUILDINGS = "db.public.buildings";
  static final String TRANSACTIONS = "db.transaction";

  final NavigableMap<String, byte[]> store = new TreeMap<>();
  final List<String> notes = new ArrayList<>();

  /** Each version of each network, as {@link #describe} gives it. */
  final Map<String, List<String>> versions = new TreeMap<>();

  final List<NetworkEvent> events = new ArrayList<>();

  /**
   * Each size of network has a queue of routings, and one is run at each tick unless the queue is
   * paused.
   */
  final List<QueuedWork> routings = new ArrayList<>();

  final Map<String, Recommendation> outcomes = new TreeMap<>();
  MeterRegistry metrics;
  boolean isOrdered;
  List<String> earliestColumns = List.of();

  private final FeedOptions options;
  private final Map<String, Network> networks = new TreeMap<>();
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final Map<TopicPartition, Deque<FeedRecord>> unread = new LinkedHashMap<>();
  private final DebeziumReader reader = new DebeziumReader(ROWS, (id, subject) -> Optional.empty());
  private BridgeMeters meters;
  private Sync sync;
  private long now = 1_800_000_000_000L;
  private long offset = 1_000;

  SimulatedBridge(String... flags) {
    List<String> all = new ArrayList<>(List.of(flags));
    if (!all.contains("--network")) {
      all.addAll(List.of("--network-column", "network"));
    }
    options =
        CommandLine.populateCommand(new FeedFlags(), all.toArray(String[]::new)).feedOptions();
    restart();
  }

  static byte[] oldDelete(String key) {
    AvroOutput out = new AvroOutput();
    out.number(2);
    out.text(key);
    return out.toArray();
  }

  static byte[] oldTruncation(long captured) {
    AvroOutput out = new AvroOutput();
    out.number(3);
    out.number(captured);
    return out.toArray();
  }

  SimulatedBridge restart() {
    metrics = new SimpleMeterRegistry();
    meters = new BridgeMeters(metrics);
    routings.clear();
    sync =
        options instanceof StreetOptions streets
            ? new StreetSync(
                new MapStore(),
                List.of(new Brokers(ROWS), new Brokers(BUILDINGS)),
                streets.withLive(networks::get),
                new RoutingThreads(
                    () -> {
                      routings.add(new QueuedWork());
                      return routings.get(routings.size() - 1);
                    }),
                meters,
                notes::add,
                now)
            : new TableSync(
                new MapStore(),
                new Brokers(ROWS),
                () -> earliestColumns,
                (TableOptions) options,
                meters,
                notes::add,
                now);
    return this;
  }

  /** Appends a record, which the bridge has yet to read. */
  void write(String topic, int partition, @Nullable String key, @Nullable String value) {
    TopicPartition place = new TopicPartition(topic, partition);
    byte[] bytes = value == null ? null : value.getBytes(UTF_8);
    now++;
    unread
        .computeIfAbsent(place, first -> new ArrayDeque<>())
        .add(
            new FeedRecord(
                place,
                ends.merge(place, 1L, Long::sum) - 1,
                !topic.equals(TRANSACTIONS)
                    ? reader.read(
                        key == null ? null : key.getBytes(UTF_8), bytes, new RecordHeaders(), now)
                    : null,
                !topic.equals(TRANSACTIONS)
                    ? null
                    : reader.readEnd(bytes, new RecordHeaders(), now)));
  }

  /** Appends a row's record to the partition of its key. Single quotes stand for double ones. */
  SimulatedBridge send(@Nullable String key, @Nullable String value) {
    return send(ROWS, key, value);
  }

  SimulatedBridge send(String topic, @Nullable String key, @Nullable String value) {
    write(
        topic,
        isOrdered ? 0 : Math.floorMod(Objects.hashCode(key), 3),
        key == null ? null : key.replace('\'', '"'),
        value == null ? null : value.replace('\'', '"'));
    return this;
  }

  /** Reads the next record of some partition. Returns false if there is none. */
  boolean readOne(Random random) {
    List<Deque<FeedRecord>> open =
        unread.values().stream().filter(each -> !each.isEmpty()).toList();
    if (!open.isEmpty()) {
      accept(StateFormat.encode(open.get(random.nextInt(open.size())).remove()));
    }
    return !open.isEmpty();
  }

  void accept(byte[] message) {
    sync.accept(message, offset++, now);
  }

  void pass(long millis) {
    for (long end = now + millis; now < end; now += 50) {
      if (sync.isBusy()) {
        routings.forEach(QueuedWork::runOne);
        List<NetworkEvent> sent = new ArrayList<>();
        sync.tick(sent::add, now);
        sent.forEach(this::apply);
      }
    }
  }

  void readAll() {
    Random random = new Random(offset);
    while (readOne(random)) {
      now++;
    }
  }

  /** Reads all that is left, and waits until whatever will happen has. */
  SimulatedBridge settle() {
    readAll();
    pass(20_000);
    return this;
  }

  /** Applies an event whose outcome the bridge has not come to. */
  void applyUnseen(NetworkEvent event) {
    assertThat(networks.computeIfAbsent(event.networkId(), Network::new).apply(event))
        .isInstanceOf(Recommendation.class);
  }

  /** Applies an event, whoever sent it, and tells the bridge. */
  void apply(NetworkEvent event) {
    Network network = networks.computeIfAbsent(event.networkId(), Network::new);
    Outcome outcome = network.apply(event);
    assertThat(outcome).isInstanceOf(Recommendation.class);
    events.add(event);
    outcomes.put(event.networkId(), (Recommendation) outcome);
    if (options instanceof StreetOptions) {
      accept(
          BridgeFormat.objective(new LiveObjective(event.networkId(), network.head().objective())));
    }
    versions
        .computeIfAbsent(event.networkId(), id -> new ArrayList<>())
        .add(describe(event.networkId()));
    accept(
        BridgeFormat.answer(
            new Answer(
                event.networkId(),
                event.eventId(),
                ((Recommendation) outcome).version(),
                now,
                null,
                null)));
  }

  long now() {
    return now;
  }

  List<Node> nodes(String networkId) {
    return networks.containsKey(networkId) ? networks.get(networkId).nodes() : List.of();
  }

  /** Such as {@code a=500/10 hub=0/100}, with each node's profit and cost. */
  String describe(String networkId) {
    return nodes(networkId).stream()
        .sorted(Comparator.comparing(Node::id))
        .map(
            node ->
                node.id() + "=" + Amounts.format(node.profit()) + "/" + Amounts.format(node.cost()))
        .collect(Collectors.joining(" "));
  }

  /** How many records were tied to no row since the last start. */
  long skipped() {
    return (long) metrics.counter("coppice.bridge.skipped.records").count();
  }

  /** Empty if the bridge is ready. */
  String drift() {
    assertThat(meters.isInStep()).isEqualTo(meters.drifts().isEmpty());
    return meters.drifts().stream().map(Drift::toString).collect(Collectors.joining("\n"));
  }

  private final class MapStore implements TableStore {
    @Override
    public byte[] get(String key) {
      return store.get(key);
    }

    @Override
    public void put(String key, byte[] value) {
      store.compute(key, (same, old) -> value);
    }

    @Override
    public void scan(String prefix, BiConsumer<String, byte[]> visitor) {
      new TreeMap<>(store.subMap(prefix, prefix + '\uffff'))
          .forEach((key, value) -> visitor.accept(key.substring(prefix.length()), value));
    }
  }

  private final class Brokers implements FeedTopics {
    private final String rows;

    Brokers(String rows) {
      this.rows = rows;
    }

    @Override
    public String rows() {
      return rows;
    }

    @Override
    public String transactions() {
      return TRANSACTIONS;
    }

    @Override
    public boolean isOrdered() {
      return isOrdered;
    }

    @Override
    public Map<TopicPartition, Long> ends() {
      Map<TopicPartition, Long> own = new HashMap<>(ends);
      own.keySet().removeIf(each -> !List.of(rows, TRANSACTIONS).contains(each.topic()));
      return own;
    }

    @Override
    public boolean hasRecord(TopicPartition partition, long from, long before) {
      return from < before;
    }

    @Override
    public Map<TopicPartition, Long> offsetsAtStart() {
      return Map.of();
    }
  }
}
