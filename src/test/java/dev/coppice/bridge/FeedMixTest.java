package dev.coppice.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.coppice.json.Json;
import dev.coppice.network.model.Amounts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A model of PostgreSQL and Debezium, with crashes of the connector and the bridge, and partitions
 * that are read in any order. Each transaction keeps the table's profits summing to 0, so a version
 * that holds a part of one shows.
 */
class FeedMixTest {
  private record Entry(String id, int profit, String label) {}

  private record Sent(int partition, String key, ObjectNode value) {}

  private static final class Database {
    final Random random;
    final SimulatedBridge bridge = new SimulatedBridge("--network", "n");
    final NavigableMap<Integer, Entry> rows = new TreeMap<>(Map.of(0, new Entry("hub", 0, "L")));

    /** The transactions that a restarted connector would send again. */
    final List<List<Sent>> unflushed = new ArrayList<>();

    List<Sent> transaction = new ArrayList<>();
    String keyColumn = "fid";
    long position = 1;
    long clock;
    int id;
    int names;

    Database(long seed) {
      random = new Random(seed);
    }

    void edit() {
      id++;
      transaction = new ArrayList<>();
      for (int i = 1 + random.nextInt(4); i > 0; i--) {
        int key = List.copyOf(rows.keySet()).get(random.nextInt(rows.size()));
        Entry old = rows.get(key);
        switch (random.nextInt(key == 0 ? 2 : 7)) {
          case 0, 1 ->
              put(
                  "c",
                  rows.lastKey() + 1,
                  new Entry("n" + names++, random.nextInt(99), "L" + names),
                  true);
          case 2 -> put("d", key, null, true);
          case 3 -> {
            int next = rows.lastKey() + 1;
            put("d", key, null, true);
            position--;
            put("c", next, old, false);
          }
          case 4 -> reload(true);
          default -> put("u", key, new Entry(old.id, random.nextInt(99), old.label), false);
        }
      }
      commit();
    }

    void reload(boolean truncates) {
      Map<Integer, Entry> old = new TreeMap<>(rows);
      rows.clear();
      if (truncates) {
        transaction.add(new Sent(random.nextInt(3), null, envelope("t", null)));
      }
      old.forEach(
          (key, entry) -> {
            if (key == 0 || random.nextInt(5) > 0) {
              put("c", key, entry, true);
            }
          });
    }

    void commit() {
      int others = rows.tailMap(1).values().stream().mapToInt(Entry::profit).sum();
      put("u", 0, new Entry("hub", -others, "L"), false);
      long committed = bridge.now();
      int order = 0;
      for (Sent sent : transaction) {
        if (sent.value != null) {
          sent.value.withObjectProperty("source").put("ts_ms", committed);
          sent.value
              .putObject("transaction")
              .put("id", id + ":" + position)
              .put("total_order", ++order);
        }
      }
      ObjectNode end =
          Json.MAPPER
              .createObjectNode()
              .put("status", "END")
              .put("id", id + ":" + ++position)
              .put("ts_ms", committed);
      end.putArray("data_collections")
          .addObject()
          .put("data_collection", "public.nodes")
          .put("event_count", order);
      transaction.add(new Sent(-1 - id % 2, null, end));
      unflushed.add(transaction);
      write(new Sent(-1 - id % 2, null, Json.MAPPER.createObjectNode().put("status", "BEGIN")));
      if (random.nextInt(6) == 0) {
        // The connector dies with some partitions' last records unsent.
        int lost = random.nextInt(5) - 2;
        transaction.stream()
            .limit(random.nextInt(2 * transaction.size()))
            .filter(sent -> sent.partition != lost)
            .forEach(this::write);
        run(random.nextBoolean() ? 30_000 : 100);
        unflushed.forEach(each -> each.forEach(this::write));
      } else {
        transaction.forEach(this::write);
      }
      if (random.nextInt(3) == 0) {
        unflushed.clear();
      }
    }

    void snapshot() {
      id++;
      position++;
      unflushed.clear();
      for (int key : rows.keySet()) {
        ObjectNode value = envelope("r", row(key, rows.get(key), true));
        value
            .withObjectProperty("source")
            .put("lsn", --position)
            .put("ts_ms", bridge.now())
            .put("snapshot", key == rows.lastKey() ? "last" : key == 0 ? "first" : "true");
        write(new Sent(key % 3, key(key), value));
      }
    }

    void loseSlot() {
      if (rows.size() > 1) {
        Entry gone = rows.pollLastEntry().getValue();
        rows.put(0, new Entry("hub", rows.get(0).profit + gone.profit, "L"));
      }
      snapshot();
    }

    void put(String op, int key, Entry entry, boolean hasLabel) {
      rows.compute(key, (same, old) -> entry);
      transaction.add(
          new Sent(
              key % 3, key(key), envelope(op, entry == null ? null : row(key, entry, hasLabel))));
      if (entry == null) {
        transaction.add(new Sent(key % 3, key(key), null));
      }
    }

    String key(int key) {
      return "{\"" + keyColumn + "\":" + key + "}";
    }

    ObjectNode row(int key, Entry entry, boolean hasLabel) {
      return Json.MAPPER
          .createObjectNode()
          .put("id", entry.id)
          .put("parent", key == 0 ? null : "hub")
          .put("profit", entry.profit)
          .put("cost", 1)
          .put("label", hasLabel ? entry.label : "__debezium_unavailable_value");
    }

    ObjectNode envelope(String op, ObjectNode after) {
      ObjectNode value = Json.MAPPER.createObjectNode().put("op", op).set("after", after);
      value
          .putObject("source")
          .put("schema", "public")
          .put("table", "nodes")
          .put("txId", id)
          .put("lsn", ++position);
      return value;
    }

    void write(Sent sent) {
      clock = Math.max(clock + 1, bridge.now() * 1_000_000);
      bridge.write(
          sent.partition < 0 ? SimulatedBridge.TRANSACTIONS : SimulatedBridge.ROWS,
          sent.partition < 0 ? -1 - sent.partition : sent.partition,
          sent.key,
          sent.value == null
              ? null
              : sent.value.put(sent.partition < 0 ? "ignored" : "ts_ns", clock).toString());
    }

    void run(long millis) {
      for (int reads = random.nextInt(30); reads > 0 && bridge.readOne(random); reads--) {
        bridge.pass(random.nextInt(4) == 0 ? 200 : 0);
        if (random.nextInt(60) == 0) {
          bridge.restart();
        }
      }
      bridge.pass(millis);
    }

    boolean isEqual() {
      return bridge.nodes("n").stream()
          .map(node -> new Entry(node.id(), (int) (node.profit() / Amounts.ONE), node.label()))
          .collect(Collectors.toSet())
          .equals(Set.copyOf(rows.values()));
    }
  }

  static LongStream seeds() {
    return LongStream.iterate(Long.getLong("coppice.seed", 0), seed -> seed + 1)
        .limit(Long.getLong("coppice.seeds", 25));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void versionsHoldWholeTransactionsAndEndEqualOrSaySo(long seed) {
    Database database = new Database(seed);
    database.snapshot();
    for (int round = 0; round < 8; round++) {
      for (int step = 0; step < 8; step++) {
        if (database.random.nextInt(12) == 0) {
          database.loseSlot();
        } else {
          database.edit();
        }
        database.run(database.random.nextInt(5) == 0 ? 3_000 : 0);
      }
      assertThat(database.bridge.settle().drift()).as("round %d", round).isEmpty();
      assertThat(database.isEqual()).as("round %d", round).isTrue();
      if (round % 3 == 1) {
        database.unflushed.clear();
        database.keyColumn += "x";
        database.edit();
      } else if (round % 3 == 2) {
        database.id++;
        database.transaction = new ArrayList<>();
        database.reload(false);
        database.commit();
      }
      if (!database.bridge.settle().drift().isEmpty()) {
        database.snapshot();
      }
      assertThat(database.bridge.settle().drift()).isEmpty();
      assertThat(database.isEqual()).as("after round %d", round).isTrue();
    }
    List<String> versions = database.bridge.versions.get("n");
    assertThat(versions).hasSizeGreaterThan(7);
    for (int i = 0; i < versions.size(); i++) {
      assertThat(
              Stream.of(versions.get(i).split(" ", -1))
                  .mapToInt(node -> Integer.parseInt(node.replaceAll(".*=|/.*", "")))
                  .sum())
          .as("the last of %s", versions.subList(Math.max(0, i - 2), i + 1))
          .isZero();
    }
  }
}
