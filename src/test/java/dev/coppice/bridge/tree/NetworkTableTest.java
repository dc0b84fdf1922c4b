package dev.coppice.bridge.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.bridge.RandomTable;
import dev.coppice.network.Change;
import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.Limits;
import dev.coppice.network.model.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NetworkTableTest {
  /** One table, and a real network that gets its events. */
  private static final class Mirror {
    final NetworkTable table = new NetworkTable(RootChoice.NONE);
    final Network network = new Network("net");
    final Map<String, Row> rows = new HashMap<>();
    Map<Exclusion, Integer> excluded = Map.of();
    List<String> news = List.of();
    long arrivals;

    void set(String key, Node node) {
      Row before = rows.remove(key);
      Row after = null;
      if (node != null) {
        boolean bad = node.cost() < 0;
        boolean same =
            before != null && before.node() != null && before.node().id().equals(node.id());
        after =
            new Row(
                key,
                "net",
                bad ? null : node,
                bad ? new Row.Fault(Exclusion.INVALID_VALUE, "Bad.") : null,
                same ? before.arrival() : arrivals++,
                0);
        rows.put(key, after);
      }
      table.change(before, after);
    }

    Mirror put(String id, String parentId) {
      set(id, node(id, parentId, 1));
      return this;
    }

    NetworkTable.Update sync() {
      NetworkTable.Update update = table.update(false);
      NetworkEvent event = NetworkEvent.of("net", update.changes());
      assertThat(network.apply(update.replace() ? event.replacing() : event))
          .isInstanceOf(Recommendation.class);
      news = update.report() == null ? List.of() : update.report().news();
      excluded = update.report() == null ? excluded : update.report().counts();
      assertThat(table.size()).isEqualTo(network.size());
      assertThat(table.size() + excluded.values().stream().mapToInt(n -> n).sum())
          .isEqualTo(rows.size());
      return update;
    }

    List<String> ids() {
      sync();
      return network.nodes().stream().map(Node::id).toList();
    }
  }

  private final Mirror mirror = new Mirror();

  private static Node node(String id, String parentId, long profit) {
    return new Node(id, parentId, profit, 1, Pin.NONE, null, null, null);
  }

  @Test
  void eachNetworkEndsAsThePartOfItsTableThatTheRootReaches() {
    long first = Long.getLong("coppice.seed", 0);
    for (long seed = first; seed < first + Long.getLong("coppice.seeds", 200); seed++) {
      try {
        shuffleAndEdit(new Random(seed));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Failed with -Dcoppice.seed=" + seed, e);
      }
    }
  }

  private static void shuffleAndEdit(Random random) {
    RandomTable source = new RandomTable(random, 3 + random.nextInt(25));
    Map<String, Mirror> mirrors = Map.of("north", new Mirror(), "south", new Mirror());
    int syncOneIn = 1 + random.nextInt(20);
    List<RandomTable.Edit> edits = source.snapshot();
    for (int round = 0; round < 25; round++) {
      for (RandomTable.Edit edit : source.interleaved(edits)) {
        mirrors.forEach(
            (id, mirror) ->
                mirror.set(
                    "k" + edit.key(),
                    edit.entry() != null && edit.entry().network().equals(id)
                        ? edit.entry().node()
                        : null));
        if (random.nextInt(syncOneIn) == 0) {
          mirrors.values().forEach(Mirror::sync);
        }
      }
      mirrors.forEach(
          (id, mirror) -> {
            mirror.sync();
            assertThat(RandomTable.comparable(mirror.network.nodes()))
                .isEqualTo(source.reached(id));
            // A restart rebuilds the table from its rows, and must count alike.
            NetworkTable restored = new NetworkTable(mirror.table.roots());
            mirror.rows.values().forEach(row -> restored.change(null, row));
            assertThat(restored.update(true).report().counts()).isEqualTo(mirror.excluded);
          });
      edits =
          Stream.generate(source::edit)
              .limit(1 + random.nextInt(10))
              .flatMap(List::stream)
              .toList();
    }
  }

  @Test
  void anEditCostsTheSameInALargeDeepTable() {
    mirror.put("n0", null);
    for (int i = 1; i < 20_000; i++) {
      mirror.put("n" + i, "n" + (i - 1));
    }
    mirror.put("orphan", "nobody").sync();
    List<Runnable> edits =
        List.of(
            () -> mirror.set("n5", node("n5", "n4", 99)),
            () -> mirror.put("leaf", "n19999"),
            () -> mirror.put("leaf", "n19990"),
            () -> mirror.set("leaf", null));
    for (Runnable edit : edits) {
      long before = mirror.table.visits();
      edit.run();
      NetworkTable.Update update = mirror.sync();
      assertThat(update.changes()).hasSize(1);
      assertThat(update.report()).isNull();
      assertThat(mirror.table.visits() - before).isEqualTo(1);
    }
    assertThat(mirror.put("n9000", "n2").sync().changes())
        .containsExactly(Change.upsert("n9000").withParent("n2"));
    mirror.set("n9000", null);
    assertThat(mirror.sync().changes()).containsExactly(Change.remove("n9000"));
    assertThat(mirror.news).hasSize(12).last().asString().startsWith("10988 more rows wait");
  }

  @Test
  void eachExcludedRowIsReportedOnceWithItsReason() {
    mirror.put("hub", null).put("a", "b").put("b", "a").put("c", "a").put("d", "nobody").sync();
    assertThat(mirror.excluded)
        .isEqualTo(
            Map.of(Exclusion.CYCLE, 2, Exclusion.PARENT_EXCLUDED, 1, Exclusion.NO_PARENT, 1));
    assertThat(mirror.news)
        .hasSize(4)
        .anyMatch(line -> line.contains("'d'") && line.contains("'nobody'"));
    mirror.put("a", "hub").sync();
    assertThat(mirror.excluded).isEqualTo(Map.of(Exclusion.NO_PARENT, 1));
    assertThat(mirror.news).isEmpty();
  }

  @Test
  void aStrayRowNeverKeepsTheNetworkFromItsRoot() {
    assertThat(mirror.put("a-stray", null).put("hub", null).put("lane", "hub").ids())
        .containsExactly("hub", "lane");
    assertThat(mirror.put("lane", null).put("house", "lane").ids()).containsExactly("hub");
    assertThat(mirror.excluded).containsEntry(Exclusion.SECOND_ROOT, 2);
    mirror.set("hub", null);
    assertThat(mirror.ids()).containsExactly("lane", "house");
    assertThat(mirror.put("hub", null).ids()).containsExactly("hub");
    assertThat(mirror.put("hub", "house").put("a-stray", "hub").ids())
        .containsExactly("lane", "house", "hub", "a-stray");
    // It gave way by taking a parent, so it has no claim left.
    assertThat(mirror.put("hub", null).ids()).containsExactly("lane", "house");
  }

  @Test
  void theEarlierOfTwoRowsHoldsAnId() {
    mirror.put("hub", null).put("lane", "hub").sync();
    mirror.set("later", node("lane", "hub", 7));
    assertThat(mirror.sync().changes()).isEmpty();
    assertThat(mirror.excluded).isEqualTo(Map.of(Exclusion.DUPLICATE_ID, 1));
    mirror.set("lane", null);
    assertThat(mirror.sync().changes())
        .containsExactly(Change.upsert("lane").withProfit("0.000007"));
  }

  @Test
  void aRowThatWouldOverflowTheTotalsStaysOutAlone() {
    mirror.put("hub", null).set("huge", node("huge", "hub", Limits.TOTAL - 1));
    assertThat(mirror.ids()).contains("huge");
    assertThat(mirror.put("lane", "hub").ids()).containsExactly("hub", "lane");
    assertThat(mirror.excluded).isEqualTo(Map.of(Exclusion.TOTAL_OUT_OF_RANGE, 1));
    mirror.set("lane", null);
    assertThat(mirror.ids()).containsExactly("hub", "huge");
  }
}
