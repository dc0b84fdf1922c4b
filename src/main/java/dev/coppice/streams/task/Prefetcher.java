package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.model.Limits;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Brings the nodes that a task's next events name into the processor's cache. Fetched together,
 * their cache misses overlap; an event alone would take them one after another. It only reads, so a
 * wrong guess costs time and nothing else.
 */
final class Prefetcher {
  private static final int WINDOW = 48;

  /** A longer record has too many changes for the cache to keep. */
  private static final int MOST_BYTES = 512;

  /** A smaller network is in the cache already, or soon. */
  private static final int LEAST_NODES = 8192;

  private final TaskDependencies shared;
  private final TaskHost host;
  private final int partition;
  private long lookedUpTo = -1;

  Prefetcher(TaskDependencies shared, TaskHost host, int partition) {
    this.shared = shared;
    this.host = host;
    this.partition = partition;
  }

  /** Call before each record is settled. */
  void before(long offset) {
    if (offset <= lookedUpTo) {
      return;
    }
    List<ConsumerRecord<byte[], byte[]>> records = shared.polled().from(partition, offset, WINDOW);
    if (records.size() < 2) {
      return;
    }
    lookedUpTo = records.get(records.size() - 1).offset();
    IdentityHashMap<Network, List<String>> named = new IdentityHashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      Network network = largeNetworkOf(record);
      if (network != null) {
        addIds(record, named.computeIfAbsent(network, same -> new ArrayList<>()));
      }
    }
    named.forEach(Network::prefetch);
  }

  private @Nullable Network largeNetworkOf(ConsumerRecord<byte[], byte[]> record) {
    if (record.key() == null
        || record.key().length > Limits.ID_BYTES
        || record.value() == null
        || record.value().length > MOST_BYTES) {
      return null;
    }
    Network network = shared.cache().get(host, new String(record.key(), UTF_8));
    return network == null || network.size() < LEAST_NODES ? null : network;
  }

  private void addIds(ConsumerRecord<byte[], byte[]> record, List<String> ids) {
    NetworkEvent event = shared.serdes().events().peek(record.value(), record.headers());
    for (Change change : event == null ? List.<Change>of() : event.changes()) {
      ids.add(change.nodeId());
      if (change.parentId() != null) {
        ids.add(change.parentId());
      }
    }
  }
}
