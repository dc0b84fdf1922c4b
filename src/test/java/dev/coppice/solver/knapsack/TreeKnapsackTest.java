package dev.coppice.solver.knapsack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coppice.solver.BruteForce;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.solver.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TreeKnapsackTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 6000);

  @Test
  void smallTreesMatchBruteForceAndBoundsHoldWithoutWork() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Sample sample = Sample.awkward(seed);
      List<Rate> plans =
          BruteForce.all(sample).stream().map(p -> new Rate(p.profit(), p.cost())).toList();
      SplittableRandom random = new SplittableRandom(seed);
      List<Limit> limits = limitsNear(plans, random);
      long extreme = random.nextLong(-1, 2) * 9_000_000_000_000_000_000L;
      limits.addAll(List.of(Limit.budget(extreme), Limit.target(extreme)));
      for (Limit limit : limits) {
        check(sample, plans, limit, random.nextInt(400), "seed " + seed + ", " + limit);
      }
    }
  }

  @Test
  void largerTreesMatchAPlainDynamicProgram() {
    int unproved = 0;
    for (int seed = 0; seed < SEEDS / 20; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Sample sample = correlated(random, random.nextInt(20, 120));
      List<Rate> plans = bestAtEachCost(sample);
      for (Limit limit : limitsNear(plans, random)) {
        long little = 1L << random.nextInt(8, 17);
        unproved += check(sample, plans, limit, little, "seed " + seed + ", " + limit) ? 0 : 1;
      }
    }
    assertTrue(unproved > 0, "the work was never cut short");
  }

  @Test
  void aLongCriticalBranchIsSplit() {
    for (int seed = 0; seed < 4; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Sample sample = new Sample(2500);
      sample.cost[0] = 1;
      for (int v = 1; v < sample.size(); v++) {
        sample.parent[v] = Math.max(0, v - 1 - random.nextInt(2));
        sample.cost[v] = random.nextInt(1, 3);
        sample.profit[v] = random.nextLong(1, 50) + v;
      }
      List<Rate> plans = bestAtEachCost(sample);
      for (Limit limit : limitsNear(plans, random)) {
        check(sample, plans, limit, 100_000, "seed " + seed + ", " + limit);
      }
    }
  }

  @Test
  void everyShapeIsProvedAtFiftyThousandNodes() {
    for (Shape shape : Shape.values()) {
      Sample sample = shape.sample(50_000, 1);
      TreeKnapsack knapsack = new TreeKnapsack(sample.tree());
      Rate all = knapsack.richest();
      for (Limit limit : List.of(Limit.budget(all.cost() / 3), Limit.target(all.profit() / 2))) {
        Selection found = knapsack.solve(limit, TreeKnapsack.usualWork(sample.size()));
        assertIsPlan(sample, found, shape + ", " + limit);
        assertEquals(limit.score(found.totals()), found.bound(), shape + ", " + limit);
      }
    }
  }

  /** Returns whether the little work was enough for a proof. */
  private static boolean check(
      Sample sample, List<Rate> plans, Limit limit, long little, String name) {
    TreeKnapsack knapsack = new TreeKnapsack(sample.tree(), Comparator.reverseOrder());
    Rate best =
        plans.stream()
            .filter(plan -> limit.score(plan) != Limit.NO_SCORE)
            .max(
                Comparator.<Rate>comparingLong(limit::score)
                    .thenComparingLong(plan -> limit.isBudget() ? -plan.cost() : plan.profit()))
            .orElse(null);
    Selection found = knapsack.solve(limit, TreeKnapsack.usualWork(sample.size()));
    if (best == null) {
      assertNull(found, name);
      return true;
    }
    assertIsPlan(sample, found, name);
    assertEquals(best, found.totals(), name);
    assertEquals(limit.score(best), found.bound(), name);

    Selection hasty = knapsack.solve(limit, new Work(little));
    assertIsPlan(sample, hasty, name);
    assertTrue(hasty.bound() >= limit.score(best), name);
    Frontier frontier = new Frontier(sample.tree());
    for (int step = 0; step < frontier.steps(); step++) {
      assertTrue(limit.score(hasty.totals()) >= limit.score(frontier.totals(step)), name);
    }
    return hasty.bound() == limit.score(hasty.totals());
  }

  private static void assertIsPlan(Sample sample, Selection plan, String name) {
    long profit = 0;
    long cost = 0;
    for (int v = 0; v < sample.size(); v++) {
      boolean in = plan.contains(v);
      assertTrue(v == 0 ? in : !in || plan.contains(sample.parent[v]), name);
      assertTrue(sample.pins[v] != (in ? Pins.FORBIDDEN : Pins.REQUIRED), name);
      profit += in ? sample.profit[v] : 0;
      cost += in ? sample.cost[v] : 0;
    }
    assertEquals(new Rate(profit, cost), plan.totals(), name);
  }

  private static List<Limit> limitsNear(List<Rate> plans, SplittableRandom random) {
    List<Limit> limits = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Rate plan = plans.get(random.nextInt(plans.size()));
      limits.add(Limit.budget(plan.cost() + random.nextInt(-1, 2)));
      limits.add(Limit.target(plan.profit() + random.nextInt(-1, 2)));
    }
    return limits;
  }

  /**
   * Small costs, and profits that follow them more or less closely, which makes the search hard.
   */
  private static Sample correlated(SplittableRandom random, int size) {
    Sample sample = new Sample(size);
    Shape shape = List.of(Shape.values()).get(random.nextInt(Shape.values().length));
    long unit = random.nextBoolean() ? 1 : 1_000_000_000_000_000L;
    int noise = 1 << random.nextInt(6);
    int streets = random.nextInt(3);
    sample.cost[0] = 1;
    for (int v = 1; v < size; v++) {
      sample.parent[v] = shape.parent(v, random);
      sample.cost[v] = random.nextInt(30);
      long profit = random.nextInt(4) < streets ? -random.nextInt(2) : sample.cost[v];
      sample.profit[v] = unit * profit + (profit > 0 ? random.nextLong(unit * noise) : 0);
    }
    return sample;
  }

  /** The most profit at each exact cost, by merging tables from the leaves up. */
  private static List<Rate> bestAtEachCost(Sample sample) {
    long[][] table = new long[sample.size()][];
    for (int v = 0; v < sample.size(); v++) {
      table[v] = new long[(int) sample.cost[v] + 1];
      Arrays.fill(table[v], Long.MIN_VALUE);
      table[v][(int) sample.cost[v]] = sample.profit[v];
    }
    for (int v = sample.size() - 1; v > 0; v--) {
      long[] above = table[sample.parent[v]];
      long[] merged = Arrays.copyOf(above, above.length + table[v].length - 1);
      Arrays.fill(merged, above.length, merged.length, Long.MIN_VALUE);
      for (int a = 0; a < above.length; a++) {
        for (int b = 0; b < table[v].length && above[a] != Long.MIN_VALUE; b++) {
          if (table[v][b] != Long.MIN_VALUE) {
            merged[a + b] = Math.max(merged[a + b], above[a] + table[v][b]);
          }
        }
      }
      table[sample.parent[v]] = merged;
    }
    List<Rate> plans = new ArrayList<>();
    for (int cost = 0; cost < table[0].length; cost++) {
      if (table[0][cost] != Long.MIN_VALUE) {
        plans.add(new Rate(table[0][cost], cost));
      }
    }
    return plans;
  }
}
