package dev.coppice.network;

import static dev.coppice.network.Change.upsert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.model.Node;
import dev.coppice.network.model.Rules;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a large event may cost, in counted work and in memory. */
class LargeEventTest {
  private static final int SIZE = 20_000;

  @Test
  void noOrderOfChangesCostsTwiceTheGroupedOne() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 40; round++) {
      int[] weights = IntStream.range(0, 4).map(kind -> 1 << random.nextInt(8)).toArray();
      // Moves and adds in equal shares, first.
      List<List<Change>> kinds = changes(round == 0 ? new int[] {1, 1, 0, 0} : weights, random);
      Shape shape =
          round < 20 ? Shape.PATH : List.of(Shape.values()).get(round % Shape.values().length);
      List<Change> grouped = kinds.stream().flatMap(List::stream).toList();
      List<Change> mixed = new ArrayList<>(grouped);
      Collections.shuffle(mixed, new Random(round));
      assertThat(work(shape, mixed))
          .as("round %d, %s, %s", round, shape, Arrays.toString(weights))
          .isLessThanOrEqualTo(2 * work(shape, grouped));
    }
  }

  @Test
  void aRejectedEventLeavesNoGrownArrays() {
    Network network = new Network("n");
    network.apply(NetworkEvent.of("n", upsert("hub").withCost("1"), leaf(0)));
    long before = network.heapBytes();
    List<Change> changes =
        new ArrayList<>(IntStream.range(1, SIZE).mapToObj(LargeEventTest::leaf).toList());
    changes.add(Change.remove("nowhere"));
    assertThat(network.apply(NetworkEvent.of("n", changes))).isInstanceOf(Rejection.class);
    assertThat(network.heapBytes()).isEqualTo(before);
    assertThat(((Recommendation) network.apply(NetworkEvent.of("n", leaf(1)))).added())
        .containsExactly("leaf1");
  }

  @Test
  void anEventPastTheNodeLimitIsRefusedBeforeAnyNodeIsBuilt() {
    List<Change> changes = new ArrayList<>(List.of(upsert("hub").withCost("1")));
    for (int i = 0; i < 2 * SIZE; i++) {
      changes.addAll(i % 2 == 0 ? List.of(leaf(i)) : List.of(leaf(i), Change.remove("leaf" + i)));
    }
    Network network = new Network("n");
    assertThat(
            ((Rejection) network.apply(NetworkEvent.of("n", changes), new Rules(SIZE, 0))).limit())
        .isEqualTo(SIZE);
    assertThat(network.work()).isZero();
    assertThat(network.apply(NetworkEvent.of("n", changes), new Rules(SIZE + 2, 0)))
        .isInstanceOf(Recommendation.class);
  }

  @Test
  void theEarlyRefusalNeverTurnsAwayAnEventThatFits() {
    for (int seed = 0; seed < 20; seed++) {
      Model model = new Model();
      RandomEvents events = new RandomEvents("n", model, seed, 30, 5, true);
      Network network = new Network("n");
      for (int i = 0; i < 300; i++) {
        NetworkEvent event = events.next();
        int peak = 1;
        Network steps = Network.restore(network.head(), network.nodes().iterator());
        for (int count = 0;
            count <= event.changes().size() && event.changes().size() < 10;
            count++) {
          Network prefix = Network.restore(steps.head(), steps.nodes().iterator());
          peak =
              Math.max(
                  peak,
                  prefix.apply(event.asPart(null, null, event.changes().subList(0, count)))
                          instanceof Recommendation r
                      ? r.networkSize()
                      : 30);
        }
        Outcome outcome =
            network.apply(event, new Rules(event.changes().size() < 10 ? peak : 30, 0));
        assertThat(outcome instanceof Recommendation)
            .as("seed %d, event %d", seed, i)
            .isEqualTo(model.apply(event));
      }
    }
  }

  /** Moves, adds, edits and removals, which are valid in any order. */
  private static List<List<Change>> changes(int[] weights, SplittableRandom random) {
    int sum = IntStream.of(weights).sum();
    List<IntFunction<Change>> kinds =
        List.of(
            i -> {
              int v = random.nextInt(4, SIZE);
              return upsert(Sample.id(v)).withParent(Sample.id(v - random.nextInt(1, 4)));
            },
            i -> upsert("new" + i).withParent(Sample.id(random.nextInt(SIZE))).withCost("1"),
            i ->
                upsert(Sample.id(random.nextInt(SIZE)))
                    .withProfit("" + random.nextInt(100))
                    .withPin(i % 9 == 0 ? Pin.REQUIRED : Pin.NONE),
            i -> Change.remove("spare" + i));
    return IntStream.range(0, 4)
        .mapToObj(
            kind ->
                IntStream.range(0, SIZE * weights[kind] / sum).mapToObj(kinds.get(kind)).toList())
        .toList();
  }

  private static long work(Shape shape, List<Change> changes) {
    Network network = new Network("n");
    List<Change> start =
        new ArrayList<>(shape.sample(SIZE, 1).nodes().stream().map(Node::toChange).toList());
    changes.stream()
        .filter(change -> change.op() == Change.Op.REMOVE)
        .forEach(
            change -> start.add(upsert(change.nodeId()).withParent(Sample.id(0)).withCost("1")));
    network.apply(NetworkEvent.of("n", start));
    long before = network.work();
    assertThat(network.apply(NetworkEvent.of("n", changes))).isInstanceOf(Recommendation.class);
    return network.work() - before;
  }

  private static Change leaf(int i) {
    return upsert("leaf" + i).withParent("hub").withCost("1").withProfit("5");
  }
}
