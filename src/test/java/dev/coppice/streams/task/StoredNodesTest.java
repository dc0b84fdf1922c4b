package dev.coppice.streams.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Change;
import dev.coppice.network.Model;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.RandomEvents;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.Rules;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.common.serialization.BytesSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

/**
 * Seeded mixes of bulk loads, small edits and restarts, against the network that stayed in memory.
 */
class StoredNodesTest {
  private final KeyValueStore<Bytes, byte[]> nodes = new InMemoryKeyValueStore("nodes");
  private final KeyValueStore<Bytes, byte[]> networks = new InMemoryKeyValueStore("networks");

  @Test
  void whatIsStoredIsTheNetworkAndNoLargerThanAFewTimesThat() {
    int withChunks = 0;
    for (int seed = 0; seed < 40; seed++) {
      // Each id is a prefix of the next, and all share the stores.
      String id = "n".repeat(seed + 1);
      SplittableRandom random = new SplittableRandom(seed);
      Model model = new Model();
      RandomEvents events = new RandomEvents(id, model, seed, 60, 12, false);
      Network live = new Network(id);
      for (int step = 0; step < 200; step++) {
        NetworkEvent event = events.next();
        if (!model.apply(event)) {
          continue;
        }
        // Instances with and without the setting take turns.
        StoredNodes stored = stored(random.nextBoolean() ? 3 : StoredNodes.NO_CHUNKS);
        apply(live, event, stored);
        Network restored = restore(live, stored);
        assertThat(restored.nodes()).as("seed %d, step %d", seed, step).isEqualTo(live.nodes());
        assertThat(restored.plan()).isEqualTo(live.plan());
        assertThat(entries(id)).isLessThanOrEqualTo(2 * live.size() + 1);
        withChunks += networks.get(StoreFormat.key("/chunks/" + id)) == null ? 0 : 1;
        live = random.nextInt(4) == 0 ? restored : live;
      }
    }
    assertThat(withChunks).isGreaterThan(1000);
  }

  @Test
  void aLargeNetworkTakesAFewRecordsUnlessChunksAreOff() {
    List<Change> changes = Node.toChanges(Shape.RANDOM.sample(30_000, 1).nodes());
    Network chunked = new Network("a");
    apply(chunked, NetworkEvent.of("a", changes), stored(StoredNodes.BULK_NODES));
    apply(new Network("b"), NetworkEvent.of("b", changes), stored(StoredNodes.NO_CHUNKS));
    assertThat(entries("a")).isBetween(3, 10);
    assertThat(entries("b")).isEqualTo(30_000);
    assertThat(restore(chunked, stored(StoredNodes.NO_CHUNKS)).nodes()).isEqualTo(chunked.nodes());

    apply(
        chunked, NetworkEvent.of("a", Change.remove(Sample.id(0))), stored(StoredNodes.NO_CHUNKS));
    assertThat(entries("a")).isZero();
    assertThat(networks.approximateNumEntries()).isZero();
  }

  private StoredNodes stored(int bulkNodes) {
    return new StoredNodes(nodes, networks, bulkNodes);
  }

  private static void apply(Network network, NetworkEvent event, StoredNodes stored) {
    network.apply(event, event.changes(), LogPosition.NONE, Rules.DEFAULT, stored);
  }

  private static Network restore(Network live, StoredNodes stored) {
    return Network.restore(
        live.head(), Map.of(), loader -> stored.read(live.head().networkId(), loader));
  }

  private int entries(String networkId) {
    List<Bytes> keys = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> found =
        nodes.prefixScan(StoreFormat.nodeKey(networkId, ""), new BytesSerializer())) {
      found.forEachRemaining(entry -> keys.add(entry.key));
    }
    return keys.size();
  }
}
