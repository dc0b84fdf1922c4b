package dev.coppice.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.coppice.network.Pin;
import dev.coppice.solver.Rate;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SizingTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 600);

  /** How many networks had a plan, and how many of the plans were the best and were proved so. */
  private record Tally(int solved, int best, int proved) {}

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void smallTreesAreSolvedExactly(boolean diversity) {
    Tally tally =
        compare(
            SEEDS,
            seed -> new SmallNetwork(seed, 12, 0, diversity),
            small -> new TreeSizer(small.graph, small.hurdle).solve(small.tree));
    assertThat(tally.solved).isGreaterThan(SEEDS / 2).isEqualTo(tally.proved);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTheWorkCutShortTheBoundStaysTrue(boolean diversity) {
    Tally tally =
        compare(
            SEEDS,
            seed -> new SmallNetwork(seed, 15, 0, diversity),
            small -> new TreeSizer(small.graph, small.hurdle).limit(1, 0).solve(small.tree));
    assertThat(tally.proved).isLessThan(tally.solved);
    assertThat(tally.best).isGreaterThan(tally.solved * 8 / 10);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void routesAreNearlyAlwaysTheBestAndTheirBoundIsTrue(boolean diversity) {
    Tally tally =
        compare(
            SEEDS / 2,
            seed -> new SmallNetwork(seed, 9, 3, diversity),
            small ->
                new SizedRouter(small.graph, small.hurdle, 1, (stage, gap) -> {})
                    .route(small.tree));
    assertThat(tally.best).isGreaterThan(tally.solved * 95 / 100);
  }

  @Test
  void ofEqualPlansTheLargerIsTaken() {
    SizedGraph graph = new SizedGraph(3, 0, new long[] {10});
    graph.setNode(0, 0, 1, Pin.NONE);
    graph.setNode(1, 1, 0, Pin.NONE);
    graph.setLoad(1, 4, true);
    int[] tree = {
      -1,
      graph.addLink(0, 1, new long[] {3}, new long[] {0}, Pin.NONE),
      graph.addLink(1, 2, new long[] {0}, new long[] {0}, Pin.NONE)
    };
    assertThat(new TreeSizer(graph, new Rate(1, 3)).solve(tree).plan().contains(2)).isTrue();
  }

  @Test
  void aLongPathNeedsNoDeepStack() {
    int nodes = 50_000;
    SizedGraph graph = new SizedGraph(nodes, 0, new long[] {100, 200});
    graph.setNode(0, 0, 1, Pin.NONE);
    int[] tree = new int[nodes];
    tree[0] = -1;
    for (int v = 1; v < nodes; v++) {
      graph.setNode(v, 3, 0, Pin.NONE);
      graph.setLoad(v, 1, true);
      tree[v] = graph.addLink(v - 1, v, new long[] {1, 2}, new long[2], Pin.NONE);
    }
    assertThat(new TreeSizer(graph, new Rate(1, 1)).solve(tree).plan().totals())
        .isEqualTo(new Rate(600, 301));
  }

  private static Tally compare(
      int seeds, LongFunction<SmallNetwork> networks, Function<SmallNetwork, BoundedPlan> solver) {
    int solved = 0;
    int best = 0;
    int proved = 0;
    for (long seed = 0; seed < seeds; seed++) {
      SmallNetwork small = networks.apply(seed);
      Rate optimum = small.best();
      if (optimum == null) {
        assertThatThrownBy(() -> solver.apply(small), "seed " + seed)
            .isInstanceOf(SizingException.class);
        continue;
      }
      BoundedPlan found;
      try {
        found = solver.apply(small);
      } catch (SizingException e) {
        assertThat(small.graph.diversity != null || small.graph.links >= small.graph.nodes())
            .as("seed %d is refused", seed)
            .isTrue();
        solved++;
        continue;
      }
      assertThat(small.accepts(found.plan())).as("seed %d", seed).isTrue();
      // A ratio below zero gains by costing more, and the study refuses it.
      if (small.hurdle == null && optimum.profit() < 0) {
        continue;
      }
      boolean isBest = small.compare(found.plan().totals(), optimum) == 0;
      assertThat(isBest || !found.quality().optimal()).as("seed %d claims too much", seed).isTrue();
      assertThat(isBest || found.quality().upperBound() >= small.value(optimum))
          .as("seed %d has a false bound", seed)
          .isTrue();
      solved++;
      best += isBest ? 1 : 0;
      proved += found.quality().optimal() ? 1 : 0;
    }
    return new Tally(solved, best, proved);
  }
}
