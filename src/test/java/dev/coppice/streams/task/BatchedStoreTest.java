package dev.coppice.streams.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.wire.stores.StoreFormat;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class BatchedStoreTest {
  private final KeyValueStore<Bytes, byte[]> below = Stores.inMemoryKeyValueStore("nodes").get();

  @Test
  void everyReadSeesTheLastWriteOfEachKey() {
    BatchedStore store = new BatchedStore(below, 5000);
    Map<String, Byte> expected = new TreeMap<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      String key = "net/" + random.nextInt(40);
      Byte value = random.nextInt(4) == 0 ? null : Byte.valueOf((byte) i);
      store.put(StoreFormat.key(key), value == null ? null : new byte[] {value});
      expected.compute(key, (same, old) -> value);
      if (random.nextInt(100) == 0) {
        Map<String, Byte> found = new TreeMap<>();
        store
            .prefixScan(StoreFormat.key("net/"), Serdes.Bytes().serializer())
            .forEachRemaining(
                entry -> found.put(new String(entry.key.get(), UTF_8), entry.value[0]));
        assertThat(found).isEqualTo(expected);
      }
    }
  }

  @Test
  void writesWaitOnlyUntilACheckpointOrAFullBatch() {
    BatchedStore store = new BatchedStore(below, 1000);
    store.put(StoreFormat.key("a"), new byte[1]);
    assertThat(below.approximateNumEntries()).isZero();
    store.commit(Map.of());
    assertThat(below.approximateNumEntries()).isOne();
    store.put(StoreFormat.key("b"), new byte[1000]);
    assertThat(below.approximateNumEntries()).isEqualTo(2);
  }

  /** A default answer to a method that Kafka Streams adds could make it trust the wrong state. */
  @Test
  void noMethodOfAStoreIsLeftToItsDefaultUnawares() {
    assertThat(
            Stream.of(BatchedStore.class.getMethods())
                .filter(Method::isDefault)
                .map(Method::getName))
        .containsExactlyInAnyOrder("flush", "query", "readOnly", "reverseAll", "reverseRange");
  }
}
