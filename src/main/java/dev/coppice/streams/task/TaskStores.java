package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.Topics;
import dev.coppice.ledger.PartStore;
import dev.coppice.network.Network;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.Text;
import dev.coppice.wire.stores.StoreFormat;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.jspecify.annotations.Nullable;

/** One task's three changelogged RocksDB stores. */
public final class TaskStores implements PartStore {

  /** The heap that all tasks together may hold in gathered writes. */
  private static final long BATCH_BYTES = 8 << 20;

  private final KeyValueStore<Bytes, byte[]> networks;
  private final KeyValueStore<Bytes, byte[]> nodes;
  private final KeyValueStore<Bytes, byte[]> parts;
  private final StoredNodes trees;

  TaskStores(ProcessingContext context, int bulkNodes) {
    networks = context.getStateStore(StoreFormat.NETWORKS);
    nodes = context.getStateStore(StoreFormat.NODES);
    parts = context.getStateStore(StoreFormat.PARTS);
    trees = new StoredNodes(nodes, networks, bulkNodes);
  }

  /** The stores of a deployment with this many partitions. */
  public static List<StoreBuilder<KeyValueStore<Bytes, byte[]>>> builders(int partitions) {
    return List.of(
        // Every event rewrites its head and the progress. The cache makes that one write a commit.
        builder(Stores.persistentKeyValueStore(StoreFormat.NETWORKS)).withCachingEnabled(),
        builder(BatchedStore.supplier(StoreFormat.NODES, BATCH_BYTES / partitions)),
        builder(Stores.persistentKeyValueStore(StoreFormat.PARTS))
            .withLoggingEnabled(
                Map.of(
                    TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
                    Integer.toString(2 * Limits.RECORD_BYTES))));
  }

  /**
   * Call when the task stops. If it becomes a standby, restored records go straight to RocksDB, and
   * no older write may follow them there.
   */
  void finishWrites() {
    if (nodes.isOpen()) {
      // Any read empties a BatchedStore.
      nodes.approximateNumEntries();
    }
  }

  /**
   * Sends the cached writes to their changelog now. The broker adds a partition to a transaction at
   * its first record, and the commit would otherwise have to wait for that.
   */
  void logCachedWrites() {
    if (networks instanceof CachedStateStore<?, ?> cached) {
      cached.flushCache();
    }
  }

  StoreFormat.Progress progress() {
    byte[] value = networks.get(StoreFormat.PROGRESS_KEY);
    return value == null ? StoreFormat.Progress.START : StoreFormat.decodeProgress(value);
  }

  void save(StoreFormat.Progress progress) {
    networks.put(StoreFormat.PROGRESS_KEY, StoreFormat.encode(progress));
  }

  List<NetworkHead> heads() {
    List<NetworkHead> heads = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> entries = networks.all()) {
      entries.forEachRemaining(
          entry -> {
            String key = new String(entry.key.get(), UTF_8);
            if (!key.contains("/")) {
              heads.add(StoreFormat.decodeHead(key, entry.value).head());
            }
          });
    }
    return heads;
  }

  OptionalLong firstPart() {
    try (KeyValueIterator<Bytes, byte[]> entries = parts.all()) {
      return entries.hasNext()
          ? OptionalLong.of(StoreFormat.partOffset(entries.peekNextKey().get()))
          : OptionalLong.empty();
    }
  }

  void save(Network network) {
    networks.put(
        StoreFormat.key(network.head().networkId()),
        StoreFormat.encode(new StoreFormat.Sized(network.head(), network.size())));
  }

  StoredNodes trees() {
    return trees;
  }

  /**
   * The stored network, solved, or null if it has no history. If the stores disagree it throws, and
   * Streams answers a thread's death by restoring its stores from the changelogs.
   */
  @Nullable Network load(String networkId) {
    byte[] value = networks.get(StoreFormat.key(networkId));
    StoreFormat.Sized stored =
        value == null
            ? new StoreFormat.Sized(NetworkHead.start(networkId), 0)
            : StoreFormat.decodeHead(networkId, value);
    Network network =
        Network.restore(
            stored.head(), sequences(networkId), loader -> trees.read(networkId, loader));
    if (network.size() != stored.nodes()) {
      throw new IllegalStateException(
          "The local state has "
              + network.size()
              + " of the "
              + stored.nodes()
              + " nodes of "
              + Text.quote(networkId)
              + ", so it is restored again.");
    }
    return value == null ? null : network;
  }

  private Map<String, Long> sequences(String networkId) {
    Map<String, Long> sequences = new HashMap<>();
    String prefix = Topics.planKey(networkId, "");
    scan(prefix)
        .forEach((producer, value) -> sequences.put(producer, StoreFormat.decodeCount(value)));
    return sequences;
  }

  /**
   * The entries of the store of networks whose keys start with the prefix, by the rest of the key.
   */
  private SortedMap<String, byte[]> scan(String prefix) {
    SortedMap<String, byte[]> found = new TreeMap<>();
    try (KeyValueIterator<Bytes, byte[]> entries =
        networks.prefixScan(StoreFormat.key(prefix), Serdes.Bytes().serializer())) {
      entries.forEachRemaining(
          entry ->
              found.put(
                  new String(entry.key.get(), UTF_8).substring(prefix.length()), entry.value));
    }
    return found;
  }

  @Override
  public void putNote(String key, byte @Nullable [] note) {
    networks.put(StoreFormat.key(StoreFormat.NOTE_PREFIX + key), note);
  }

  @Override
  public SortedMap<String, byte[]> notes(String prefix) {
    SortedMap<String, byte[]> notes = new TreeMap<>();
    scan(StoreFormat.NOTE_PREFIX + prefix).forEach((rest, note) -> notes.put(prefix + rest, note));
    return notes;
  }

  @Override
  public void put(long offset, byte[] part) {
    parts.put(StoreFormat.partKey(offset), part);
  }

  @Override
  public byte[] get(long offset) {
    return Objects.requireNonNull(
        parts.get(StoreFormat.partKey(offset)), "a staged part is missing");
  }

  @Override
  public void delete(long offset) {
    parts.put(StoreFormat.partKey(offset), null);
  }

  @Override
  public void forEach(Consumer<byte[]> action) {
    try (KeyValueIterator<Bytes, byte[]> entries = parts.all()) {
      entries.forEachRemaining(entry -> action.accept(entry.value));
    }
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> builder(
      KeyValueBytesStoreSupplier store) {
    return Stores.keyValueStoreBuilder(store, Serdes.Bytes(), Serdes.ByteArray());
  }
}
