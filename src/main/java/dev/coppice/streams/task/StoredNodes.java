package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.config.SetupException;
import dev.coppice.network.edit.TreeLoader;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.NumberedNode;
import dev.coppice.wire.avro.AvroInput;
import dev.coppice.wire.avro.AvroOutput;
import dev.coppice.wire.avro.NodeCodec;
import dev.coppice.wire.stores.StoreFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a task's networks, in its store of nodes. An event that changes most of a large
 * network stores all of it in chunks, which spares RocksDB and the changelog a record for each
 * node. Other events store single nodes, which count in place of those in the chunks. The bytes are
 * in docs/formats.md.
 */
public final class StoredNodes implements NodeSink {
  /** The fewest changed nodes that are worth chunks. */
  public static final int BULK_NODES = 4096;

  /** In place of {@link #BULK_NODES}, while instances may run that cannot read chunks. */
  public static final int NO_CHUNKS = Integer.MAX_VALUE;

  private static final byte FORMAT = 2;
  private static final int CHUNK_BYTES = 200_000;

  /** No id has this byte, so chunks sort after their network's single nodes. */
  private static final byte CHUNK_MARK = (byte) 0xFF;

  /** The value of a single node that is gone, but may be in a chunk. */
  private static final byte[] REMOVED = {FORMAT};

  private final KeyValueStore<Bytes, byte[]> nodes;
  private final KeyValueStore<Bytes, byte[]> networks;
  private final int bulkNodes;

  StoredNodes(
      KeyValueStore<Bytes, byte[]> nodes, KeyValueStore<Bytes, byte[]> networks, int bulkNodes) {
    this.nodes = nodes;
    this.networks = networks;
    this.bulkNodes = bulkNodes;
  }

  /** It also takes the whole tree once more nodes have left the chunks than remain. */
  @Override
  public boolean takesWhole(
      String networkId, int changed, int removed, Collection<NumberedNode> tree) {
    boolean due = changed >= bulkNodes && changed >= tree.size() / 2;
    Long before = removed > 0 && !due ? removals(networkId) : null;
    if (before != null) {
      due = before + removed > tree.size();
      networks.put(removalsKey(networkId), StoreFormat.encodeCount(before + removed));
    }
    if (due) {
      rewrite(networkId, tree);
    }
    return due;
  }

  @Override
  public void sequenced(String networkId, String producer, long sequence) {
    networks.put(StoreFormat.nodeKey(networkId, producer), StoreFormat.encodeCount(sequence));
  }

  @Override
  public void changed(String networkId, String nodeId, @Nullable Node node) {
    nodes.put(
        StoreFormat.nodeKey(networkId, nodeId),
        node != null ? StoreFormat.encode(node) : removals(networkId) != null ? REMOVED : null);
  }

  void read(String networkId, TreeLoader loader) {
    int number = 0;
    for (byte[] chunk; (chunk = nodes.get(chunkKey(networkId, number))) != null; number++) {
      SetupException.checkFormat("A chunk of nodes", chunk[0], FORMAT);
      for (AvroInput in = new AvroInput(chunk, 1); !in.isAtEnd(); ) {
        loader.takeNumbered(new NumberedNode(NodeCodec.read(in), in.readInt()));
      }
    }
    int idStart = prefix(networkId).get().length;
    try (KeyValueIterator<Bytes, byte[]> singles = singles(networkId)) {

      while (singles.hasNext()) {
        KeyValue<Bytes, byte[]> entry = singles.next();
        String id = new String(entry.key.get(), idStart, entry.key.get().length - idStart, UTF_8);
        if (Arrays.equals(entry.value, REMOVED)) {
          loader.remove(id);
        } else {
          loader.take(StoreFormat.decodeNode(id, entry.value));
        }
      }
    }
  }

  /** The networks whose chunks may hold nodes that have since been changed or removed. */
  List<String> withOutdatedChunks() {
    Bytes start = removalsKey("");
    List<String> ids = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> chunked =
        networks.prefixScan(start, new BytesSerializer())) {
      while (chunked.hasNext()) {
        String id = new String(chunked.next().key.get(), UTF_8).substring(start.get().length);
        try (KeyValueIterator<Bytes, byte[]> singles = singles(id)) {
          if (singles.hasNext()) {
            ids.add(id);
          }
        }
      }
    }
    return ids;
  }

  private KeyValueIterator<Bytes, byte[]> singles(String networkId) {
    Bytes first = prefix(networkId);
    return nodes.range(
        first, Bytes.wrap(Arrays.copyOf(chunkKey(networkId, 0).get(), first.get().length + 1)));
  }

  void rewrite(String networkId, Collection<NumberedNode> tree) {
    try (KeyValueIterator<Bytes, byte[]> old =
        nodes.prefixScan(prefix(networkId), new BytesSerializer())) {
      old.forEachRemaining(entry -> nodes.put(entry.key, null));
    }

    AvroOutput out = new AvroOutput();
    int chunks = 0;
    for (Iterator<NumberedNode> rest = tree.iterator(); rest.hasNext(); out.clear()) {
      out.raw(new byte[] {FORMAT});
      while (rest.hasNext() && out.size() < CHUNK_BYTES) {
        NumberedNode next = rest.next();
        NodeCodec.write(next.node(), out);
        out.number(next.parent());
      }
      nodes.put(chunkKey(networkId, chunks++), out.toArray());
    }
    networks.put(removalsKey(networkId), chunks == 0 ? null : StoreFormat.encodeCount(0));
  }

  /**
   * How many nodes were removed since the network's chunks were written, or null if it has none.
   */
  private @Nullable Long removals(String networkId) {
    byte[] value = networks.get(removalsKey(networkId));
    return value == null ? null : StoreFormat.decodeCount(value);
  }

  private static Bytes chunkKey(String networkId, int number) {
    byte[] prefix = prefix(networkId).get();
    return Bytes.wrap(
        ByteBuffer.allocate(prefix.length + 1 + Integer.BYTES)
            .put(prefix)
            .put(CHUNK_MARK)
            .putInt(number)
            .array());
  }

  private static Bytes prefix(String networkId) {
    return StoreFormat.nodeKey(networkId, "");
  }

  private static Bytes removalsKey(String networkId) {
    return StoreFormat.key(StoreFormat.NOTE_PREFIX + "chunks/" + networkId);
  }
}
