package dev.coppice.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.model.Limits;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.Node;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Refusal;
import dev.coppice.network.model.Rules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkPropertyTest {
  private static final Rules RULES = new Rules(Limits.DEFAULT_NODES, 12);

  @ParameterizedTest(name = "{0} names, amounts below {1}")
  @CsvSource({"6, 3, 150", "30, 3, 100", "30, 1000, 50", "400, 4, 25", "400, 1000, 25"})
  void afterEveryEventThePlanEqualsAFreshSolve(int names, int range, int seeds) {
    Set<Reason> reasons = new TreeSet<>();
    for (long seed = 0; seed < seeds; seed++) {
      run(seed, names, range, reasons);
    }
    assertThat(reasons)
        .contains(
            Reason.CYCLE, Reason.PIN_CONFLICT, Reason.TOTAL_OUT_OF_RANGE, Reason.UNKNOWN_PARENT);
  }

  private static void run(long seed, int names, int range, Set<Reason> reasons) {
    Model model = new Model();
    RandomEvents events = new RandomEvents("net", model, seed, names, range, seed % 2 == 0);
    Network network = new Network("net");
    Network neverRestored = new Network("net");
    Map<String, Node> store = new HashMap<>();
    NodeSink sink =
        (networkId, id, node) ->
            assertThat(node == null ? store.remove(id) : store.put(id, node))
                .as("a write must change something")
                .isNotEqualTo(node);
    List<String> before = List.of();
    for (int step = 0; step < 500; step++) {
      String where = "seed " + seed + ", step " + step;
      NetworkEvent event = events.next();
      boolean valid = model.apply(event);
      try {
        Recommendation result =
            network.apply(event, event.changes(), LogPosition.NONE, RULES, sink);
        assertThat(valid).as(where).isTrue();
        Model.Solved fresh = model.solve();
        assertThat(new Model.Solved(network.plan(), result.profit(), result.cost()))
            .as(where)
            .isEqualTo(fresh);
        assertThat(result.added()).as(where).isEqualTo(without(fresh.plan(), before));
        assertThat(result.removed()).as(where).isEqualTo(without(before, fresh.plan()));
        assertThat(result.nodes())
            .as(where)
            .isEqualTo(fresh.plan().size() <= 12 ? fresh.plan() : null);
        assertThat(((Recommendation) neverRestored.apply(event)).historyHash())
            .as(where)
            .isEqualTo(result.historyHash());
        before = fresh.plan();
      } catch (Refusal refusal) {
        assertThat(valid).as("%s: %s", where, refusal.getMessage()).isFalse();
        reasons.add(refusal.reason());
      }
      assertThat(store.equals(model.nodes())).as(where).isTrue();
      if (step % 97 == 96) {
        assertThat(Set.copyOf(network.nodes())).as(where).isEqualTo(Set.copyOf(store.values()));
        assertThat(network.nodes()).as(where).isEqualTo(neverRestored.nodes());
        assertThat(network.flaw()).as(where).isNull();
        List<Node> shuffled = new ArrayList<>(store.values());
        Collections.shuffle(shuffled, new Random(seed));
        network = Network.restore(network.head(), shuffled.iterator());
      }
    }
  }

  private static List<String> without(List<String> ids, List<String> others) {
    Set<String> excluded = Set.copyOf(others);
    return ids.stream().filter(id -> !excluded.contains(id)).toList();
  }
}
