package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;
import static dev.coppice.routing.steiner.DualAscent.INFEASIBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coppice.routing.steiner.BranchAndBound.Depth;
import dev.coppice.solver.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Each algorithm alone, on seeded instances, against the optimum over all sets of nodes. */
class SteinerTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 1500);

  @Test
  void negativeWeightsKeepTheirOptimum() {
    for (int seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Instance plain = instance(seed);
      long[] cost = Arrays.stream(plain.cost).map(c -> c == CLOSED ? c : c - 4).toArray();
      long[] prize = random.longs(plain.arcs.nodes, -9, 9).toArray();
      long expected = optimum(plain.arcs, cost, prize, plain.required, 0);
      Instance shifted = new Instance(plain.arcs, cost, prize, plain.required, 0);
      assertEquals(expected, optimum(shifted), "seed " + seed);
      assertTrue(Arrays.stream(plain.arcs.out).allMatch(arc -> cost[arc] >= 0), "seed " + seed);
    }
  }

  @Test
  void theDegreeTestsKeepTheOptimum() {
    keepsTheOptimum(DegreeReduction::apply);
  }

  @Test
  void contractionKeepsTheOptimum() {
    keepsTheOptimum(Contraction::apply);
  }

  @Test
  void theBoundHoldsWheneverTheAscentStopsAndReducingByItKeepsTheOptimum() {
    int closed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Instance instance = instance(seed);
      long optimum = optimum(instance);
      BitSet guide = BitSet.valueOf(new long[] {seed % 2 * new SplittableRandom(seed).nextLong()});
      DualAscent ascent = new DualAscent(instance, guide, new Work(seed % 3 == 0 ? 90 : 1 << 20));
      assertTrue(ascent.bound >= optimum, "seed " + seed);
      if (optimum != INFEASIBLE) {
        assertTrue(Arrays.stream(ascent.reducedCost).min().orElse(0) >= 0, "seed " + seed);
        Instance reduced = BoundReduction.apply(instance, ascent, optimum - 1, plenty());
        assertEquals(optimum, optimum(reduced), "seed " + seed);
        closed += instance.openArcs() - reduced.openArcs();
      }
    }
    assertTrue(closed > SEEDS);
  }

  @Test
  void branchingFindsTheOptimumAndAnInterruptedSearchClaimsNoMore() {
    int branched = 0;
    for (int seed = 0; seed < 2 * SEEDS; seed++) {
      Instance instance = instance(seed);
      long optimum = optimum(instance);
      if (optimum == INFEASIBLE) {
        continue;
      }
      BranchAndBound whole = search(instance, plenty());
      assertEquals(optimum, whole.bound(), "seed " + seed);
      assertEquals(optimum, checkedValue(instance, whole.best()), "seed " + seed);
      BranchAndBound cut = search(instance, new Work(seed));
      assertTrue(cut.bound() >= optimum, "seed " + seed);
      assertTrue(!cut.isComplete() || cut.best().value == optimum, "seed " + seed);
      branched += search(instance, new Work(10_000)).isComplete() ? 0 : 1;
    }
    assertTrue(branched > 10, "only " + branched + " instances needed to branch");
  }

  @Test
  void aWindowChangesTheTreeByExactlyWhatItGains() {
    int gains = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Instance instance = instance(seed);
      int[] tree = instance.arcs.emptyTree();
      Dijkstra.extend(instance.arcs, instance.cost, tree);
      if (Pruning.prune(instance, tree, plenty()) == null) {
        continue;
      }
      Window window = new Window(instance, tree, plenty());
      for (int centre = 1; centre < tree.length; centre++) {
        long before = valueOf(instance, tree);
        window.moveTo(centre, 1 + seed % 20);
        Solution found = search(window.instance(), plenty()).best();
        window.adopt(found);
        assertTrue(found.value >= 0, "seed " + seed);
        assertEquals(before + found.value, valueOf(instance, tree), "seed " + seed);
        gains += found.value > 0 ? 1 : 0;
      }
    }
    assertTrue(gains > SEEDS / 2);
  }

  private static void keepsTheOptimum(Consumer<Rewrite> reduction) {
    int removed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Instance instance = instance(seed);
      Rewrite rewrite = new Rewrite(instance);
      reduction.accept(rewrite);
      Instance reduced = rewrite.finish();
      long optimum = optimum(instance);
      assertEquals(optimum, reduced == null ? INFEASIBLE : optimum(reduced), "seed " + seed);
      if (reduced != null) {
        Solution whole = rewrite.expansion.expand(search(reduced, plenty()).best());
        assertEquals(optimum, checkedValue(instance, whole), "seed " + seed);
        removed += new Rewrite(instance).finish().arcs.nodes - reduced.arcs.nodes;
      }
    }
    assertTrue(removed > SEEDS / 2);
  }

  private static BranchAndBound search(Instance instance, Work work) {
    return new BranchAndBound(instance, new BitSet(), -1 << 20, 0, Depth.BRANCH, work);
  }

  private static Work plenty() {
    return new Work(1L << 40);
  }

  /** One in three is a covering problem, which bounds alone do not settle. */
  private static Instance instance(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean covering = seed % 3 == 1;
    int nodes = covering ? 11 : random.nextInt(1, 11);
    int[] head = new int[2 * (covering ? 20 : random.nextInt(nodes - 1, 2 * nodes + 1))];
    long[] cost = new long[head.length];
    for (int edge = 0; 2 * edge < head.length; edge++) {
      if (covering) {
        head[2 * edge] = edge < 5 ? 0 : 6 + edge % 5;
        head[2 * edge + 1] = edge < 5 ? 1 + edge : random.nextInt(1, 6);
      } else {
        head[2 * edge] = edge + 1 < nodes ? edge + 1 : random.nextInt(nodes);
        head[2 * edge + 1] = random.nextInt(Math.min(nodes, edge + 1));
      }
      long both = covering ? random.nextInt(20, 23) : random.nextInt(9);
      for (int arc = 2 * edge; arc < 2 * edge + 2; arc++) {
        int kind = covering ? 9 : random.nextInt(10);
        cost[arc] = kind == 0 ? CLOSED : kind < 3 ? random.nextInt(9) : both;
      }
    }
    long[] prize = new long[nodes];
    boolean[] required = new boolean[nodes];
    for (int v = 1; v < nodes; v++) {
      prize[v] = covering ? (v > 5 ? 45 : 0) : random.nextInt(2) * random.nextLong(14);
      required[v] = !covering && random.nextInt(seed % 5 == 0 ? 1 : 7) == 0;
    }
    return new Instance(new Arcs(nodes, head), cost, prize, required, 0);
  }

  private static long optimum(Instance of) {
    return optimum(of.arcs, of.cost, of.prize, of.required, of.constant);
  }

  /** Builds the best tree on each set of nodes from those on the sets that lack one leaf. */
  private static long optimum(
      Arcs arcs, long[] cost, long[] prize, boolean[] required, long constant) {
    int needed = 0;
    for (int v = 0; v < arcs.nodes; v++) {
      needed |= required[v] ? 1 << v : 0;
    }
    long[] best = new long[1 << arcs.nodes];
    Arrays.fill(best, INFEASIBLE);
    best[1] = constant + prize[0];
    long optimum = INFEASIBLE;
    for (int set = 1; set < best.length; set += 2) {
      for (int arc = 0; arc < cost.length && best[set] != INFEASIBLE; arc++) {
        int larger = set | (1 << arcs.head(arc));
        if (cost[arc] != CLOSED && larger != set && ((set >> arcs.tail(arc)) & 1) == 1) {
          best[larger] = Math.max(best[larger], best[set] + prize[arcs.head(arc)] - cost[arc]);
        }
      }
      optimum = (set & needed) == needed ? Math.max(optimum, best[set]) : optimum;
    }
    return optimum;
  }

  private static long checkedValue(Instance instance, Solution solution) {
    int[] tree = solution.tree(instance.arcs);
    assertEquals(solution.arcs.length + 1, instance.arcs.topDown(tree).length);
    assertEquals(solution.value, valueOf(instance, tree));
    return solution.value;
  }

  private static long valueOf(Instance instance, int[] tree) {
    long value = instance.constant;
    for (int v : instance.arcs.topDown(tree)) {
      if (v != 0) {
        int parent = instance.arcs.tail(tree[v]);
        assertTrue(instance.cost[tree[v]] != CLOSED && (parent == 0 || tree[parent] != NONE));
        value += instance.prize[v] - instance.cost[tree[v]];
      }
    }
    for (int v = 1; v < tree.length; v++) {
      assertTrue(tree[v] != NONE || !instance.required[v]);
    }
    return value;
  }
}
