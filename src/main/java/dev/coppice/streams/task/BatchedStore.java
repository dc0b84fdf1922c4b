package dev.coppice.streams.task;

import dev.coppice.network.model.ByteSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the writes to a RocksDB store, and makes them in key order, which spares its skip list
 * most cache misses. It lies below the changelog, which still gets each write at once. Whatever
 * reads, checkpoints or closes the store makes the gathered writes first.
 */
final class BatchedStore implements KeyValueStore<Bytes, byte[]> {
  /** The heap of a gathered write, beyond its key and value. */
  private static final int ENTRY_BYTES = 80;

  private final KeyValueStore<Bytes, byte[]> store;
  private final long mostBytes;
  private List<KeyValue<Bytes, byte[]>> batch = new ArrayList<>();
  private long bytes;

  BatchedStore(KeyValueStore<Bytes, byte[]> store, long mostBytes) {
    this.store = store;
    this.mostBytes = mostBytes;
  }

  static KeyValueBytesStoreSupplier supplier(String name, long mostBytes) {
    KeyValueBytesStoreSupplier rocks = Stores.persistentKeyValueStore(name);
    return new KeyValueBytesStoreSupplier() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public KeyValueStore<Bytes, byte[]> get() {
        return new BatchedStore(rocks.get(), mostBytes);
      }

      @Override
      public String metricsScope() {
        return rocks.metricsScope();
      }
    };
  }

  @Override
  public synchronized void put(Bytes key, byte @Nullable [] value) {
    batch.add(new KeyValue<>(key, value));
    bytes += ENTRY_BYTES + key.get().length + (value == null ? 0 : value.length);
    if (bytes > mostBytes) {
      written();
    }
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    entries.forEach(entry -> put(entry.key, entry.value));
  }

  @Override
  public byte[] putIfAbsent(Bytes key, byte[] value) {
    return written().putIfAbsent(key, value);
  }

  @Override
  public byte[] delete(Bytes key) {
    return written().delete(key);
  }

  @Override
  public byte[] get(Bytes key) {
    return written().get(key);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    return written().range(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return written().all();
  }

  @Override
  public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
      P prefix, S serializer) {
    return written().prefixScan(prefix, serializer);
  }

  @Override
  public long approximateNumEntries() {
    return written().approximateNumEntries();
  }

  @Override
  public void commit(Map<TopicPartition, Long> changelogOffsets) {
    written().commit(changelogOffsets);
  }

  @Override
  public String name() {
    return store.name();
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    store.init(context, root);
  }

  @Override
  public Long committedOffset(TopicPartition changelog) {
    return store.committedOffset(changelog);
  }

  @Override
  @SuppressWarnings("deprecation") // Kafka Streams still asks, and RocksDB says yes.
  public boolean managesOffsets() {
    return store.managesOffsets();
  }

  @Override
  public long approximateNumUncommittedBytes() {
    return store.approximateNumUncommittedBytes();
  }

  @Override
  public boolean persistent() {
    return store.persistent();
  }

  @Override
  public boolean isOpen() {
    return store.isOpen();
  }

  @Override
  public Position getPosition() {
    return store.getPosition();
  }

  @Override
  public void close() {
    try {
      written();
    } finally {
      store.close();
    }
  }

  /** The store, once it has every write. */
  private synchronized KeyValueStore<Bytes, byte[]> written() {
    if (!batch.isEmpty()) {
      List<KeyValue<Bytes, byte[]>> taken = batch;
      batch = new ArrayList<>();
      bytes = 0;
      store.putAll(lastOfEachKey(taken));
    }
    return store;
  }

  private static List<KeyValue<Bytes, byte[]>> lastOfEachKey(List<KeyValue<Bytes, byte[]>> writes) {
    byte[][] keys = new byte[writes.size()][];
    Arrays.setAll(keys, i -> writes.get(i).key.get());
    int[] order = ByteSort.order(keys);
    List<KeyValue<Bytes, byte[]>> sorted = new ArrayList<>(order.length);
    for (int i = 0; i < order.length; i++) {
      if (i + 1 == order.length || !Arrays.equals(keys[order[i]], keys[order[i + 1]])) {
        sorted.add(writes.get(order[i]));
      }
    }
    return sorted;
  }
}
