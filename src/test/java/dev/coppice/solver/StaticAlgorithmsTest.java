package dev.coppice.solver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.solver.BruteForce.Pruning;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StaticAlgorithmsTest {
  @Test
  void everyAlgorithmEqualsBruteForce() {
    for (long seed = 0; seed < 20_000; seed++) {
      Sample sample = Sample.awkward(seed);
      Pruning best = BruteForce.bestRatio(sample);
      for (Algorithm algorithm : Algorithm.values()) {
        assertThat(pruning(algorithm.solve(sample.tree()), sample))
            .as("%s, seed %d", algorithm, seed)
            .isEqualTo(best);
      }
      assertThat(pruning(Newton.solve(sample.tree(), 1), sample))
          .as("hand-over, seed %d", seed)
          .isEqualTo(best);
    }
  }

  @Test
  void decisionsAndHurdlePlansEqualBruteForce() {
    for (long seed = 0; seed < 10_000; seed++) {
      Sample sample = Sample.awkward(seed);
      Pruning best = BruteForce.bestRatio(sample);
      Rate cutoff = new Rate(seed % 9 - 2, 1 + seed % 2);
      int order = new Rate(best.profit(), best.cost()).compareTo(cutoff);
      Decision decision = new Decision(sample.tree());
      assertThat(decision.greaterThan(cutoff)).as("seed %d", seed).isEqualTo(order > 0);
      assertThat(decision.atLeast(cutoff)).as("seed %d", seed).isEqualTo(order >= 0);
      assertThat(pruning(decision.plan(), sample))
          .as("seed %d", seed)
          .isEqualTo(BruteForce.hurdle(sample, cutoff));
    }
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void algorithmsAgreeOnAMillionNodes(Shape shape) {
    Tree tree = shape.sample(1_000_000, 1).tree();
    Plan expected = Algorithm.NEWTON.solve(tree);
    assertThat(new Decision(tree).greaterThan(expected.totals())).isFalse();
    for (Algorithm algorithm : Algorithm.values()) {
      Plan plan = algorithm.solve(tree);
      assertThat(plan.totals()).isEqualTo(expected.totals());
      assertThat(plan.size()).isEqualTo(expected.size());
    }
    Frontier frontier = new Frontier(tree);
    assertThat(frontier.totals(frontier.bestRatioStep())).isEqualTo(expected.totals());
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  @Tag("slow")
  void theLinearAlgorithmVisitsEachNodeABoundedNumberOfTimes(Shape shape) {
    for (int size = 1_000; size <= 1_000_000; size *= 10) {
      Sample random = shape.sample(size, size);
      Sample rising = shape.sample(size, size);
      Sample tied = shape.sample(size, size);
      for (int v = 1; v < size; v++) {
        rising.profit[v] = (long) v * v;
        rising.cost[v] = 1000;
        tied.profit[v] = tied.cost[v] * (1 + v % 3);
      }
      for (Sample sample : new Sample[] {random, rising, tied}) {
        // From the weakest bound, so that no round is saved by a lucky start.
        PruneAndMerge run = new PruneAndMerge(sample.tree(), new Rate(0, 1));
        assertThat(run.bestRatio())
            .isEqualByComparingTo(Algorithm.NEWTON.solve(sample.tree()).totals());
        assertThat(run.visits()).as("%d nodes", size).isBetween((long) size, 20L * size);
      }
    }
  }

  @Test
  void theMedianTakesLinearlyManyComparisonsWhateverTheOrder() {
    SplittableRandom random = new SplittableRandom(1);
    for (int size : new int[] {1, 2, 6, 63, 1000, 63_000, 630_000}) {
      long[][] orders = {
        random.longs(size, 0, size).toArray(),
        IntStream.range(0, size).asLongStream().toArray(),
        IntStream.range(0, size).mapToLong(i -> Math.min(i, size - i)).toArray(),
        new long[size],
        // The sample sees only the smallest values, so the true median has to step in.
        IntStream.range(0, size).mapToLong(i -> i % Math.max(1, size / 63) == 0 ? -i : i).toArray()
      };
      long[] ones = new long[size];
      Arrays.fill(ones, 1);
      for (long[] values : orders) {
        long[] sorted = Arrays.stream(values).sorted().toArray();
        Median exact = new Median(values, ones);
        assertThat(values[exact.select(IntStream.range(0, size).toArray(), 0, size, size / 2)])
            .isEqualTo(sorted[size / 2]);
        Median near = new Median(values, ones);
        assertThat(values[near.nearMedian(IntStream.range(0, size).toArray(), size)])
            .isBetween(
                sorted[Math.max(0, size / 3 - 1)], sorted[Math.min(size - 1, size - size / 3)]);
        assertThat(Math.max(exact.comparisons(), near.comparisons())).isLessThan(16L * size);
      }
    }
  }

  @Test
  void eachFrontierStepIsThePlanAtItsOwnRate() {
    for (long seed = 0; seed < 10_000; seed++) {
      Sample sample = Sample.awkward(seed);
      Frontier frontier = new Frontier(sample.tree());
      assertThat(upTo(frontier, frontier.bestRatioStep(), sample))
          .as("seed %d", seed)
          .isEqualTo(BruteForce.bestRatio(sample));
      for (int step = 1; step < frontier.steps(); step++) {
        assertThat(upTo(frontier, step, sample))
            .as("seed %d", seed)
            .isEqualTo(BruteForce.hurdle(sample, frontier.rate(step)));
      }
      assertThat(upTo(frontier, 0, sample))
          .as("seed %d", seed)
          .isEqualTo(BruteForce.hurdle(sample, new Rate(Long.MAX_VALUE, 1)));
      assertThat(upTo(frontier, frontier.steps() - 1, sample))
          .as("seed %d", seed)
          .isEqualTo(BruteForce.hurdle(sample, new Rate(-Long.MAX_VALUE, 1)));
    }
  }

  private static Pruning upTo(Frontier frontier, int step, Sample sample) {
    int nodes =
        IntStream.range(0, sample.size())
            .filter(v -> frontier.stepOf(v) != Frontier.NEVER && frontier.stepOf(v) <= step)
            .map(v -> 1 << v)
            .sum();
    return new Pruning(nodes, frontier.totals(step).profit(), frontier.totals(step).cost());
  }

  private static Pruning pruning(Plan plan, Sample sample) {
    int nodes = IntStream.range(0, sample.size()).filter(plan::contains).map(v -> 1 << v).sum();
    assertThat(plan.size()).isEqualTo(Integer.bitCount(nodes));
    return new Pruning(nodes, plan.totals().profit(), plan.totals().cost());
  }
}
