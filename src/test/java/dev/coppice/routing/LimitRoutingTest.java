package dev.coppice.routing;

import static dev.coppice.network.model.Amounts.ONE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.routing.Router.LimitRoutes;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Work;
import dev.coppice.solver.knapsack.Limit;
import dev.coppice.solver.knapsack.Selection;
import dev.coppice.solver.knapsack.TreeKnapsack;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LimitRoutingTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 1500);

  @Test
  void smallGraphsGetTheirProvedOptimum() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Graph graph = RouterTest.smallGraph(seed);
      // A prohibitive cost uses up the precision, so that a bound may hold but be no proof.
      boolean coarse =
          Arrays.stream(graph.linkCost).anyMatch(cost -> cost == RouterTest.PROHIBITIVE);
      assertTrue(unproved(graph, seed) == 0 || coarse, "seed " + seed);
    }
  }

  @Test
  void graphsWithManyLoopsGetTheirProvedOptimum() {
    for (int seed = 0; seed < SEEDS / 25; seed++) {
      assertEquals(0, unproved(denseGraph(seed), seed), "seed " + seed);
    }
  }

  @Test
  void besideAHugeProfitBoundsHoldAndMostAreProofs() {
    int unproved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      unproved += unproved(RouterTest.withHugeProfit(seed), seed);
    }
    assertTrue(unproved < SEEDS / 10, unproved + " were not proved");
  }

  @Test
  void theMostProfitGoesRoundALoss() {
    Graph graph = new Graph(3, 0);
    graph.setNode(0, 0, ONE, Pin.NONE);
    graph.setNode(1, 10 * ONE, 0, Pin.NONE);
    graph.addLink(0, 1, ONE, -2 * ONE, Pin.NONE);
    graph.addLink(0, 2, 50 * ONE, 0, Pin.NONE);
    graph.addLink(2, 1, 50 * ONE, 0, Pin.NONE);
    LimitRoutes routed = new Router(graph).routeFor(most -> Limit.target(most.getAsLong()));
    assertEquals(new LimitBound(Limit.target(10 * ONE), -101 * ONE), routed.bound());
    assertEquals(2, routed.routes().parent(1));
  }

  /** Checks a budget and a target against brute force, and counts those that were not proved. */
  private static int unproved(Graph graph, int seed) {
    List<Rate> plans = List.copyOf(new AllPlans(graph, null).totals);
    if (plans.isEmpty()) {
      return 0;
    }
    SplittableRandom random = new SplittableRandom(seed);
    Rate near = plans.get(random.nextInt(plans.size()));
    int unproved = 0;
    for (Limit limit :
        List.of(
            Limit.budget(near.cost() + random.nextInt(-1, 2)),
            Limit.target(near.profit() + random.nextInt(-1, 2)))) {
      String name = "seed " + seed + ", " + limit;
      Rate best =
          plans.stream()
              .max(
                  Comparator.<Rate>comparingLong(limit::score)
                      .thenComparingLong(plan -> limit.isBudget() ? -plan.cost() : plan.profit()))
              .orElseThrow();
      checkWithLittleWork(graph, limit, limit.score(best), random.nextInt(3000), name);
      LimitRoutes routed = new Router(graph).routeFor(most -> limit);
      long bound = routed.bound().bound();
      TreeKnapsack tree = new TreeKnapsack(new RoutedTree(graph, routed.routes()).tree());
      Selection found = tree.solve(limit, TreeKnapsack.usualWork(0));
      assertTrue(bound >= limit.score(best), name);
      if (bound > (found == null ? Limit.NO_SCORE : limit.score(found.totals()))) {
        unproved++;
      } else if (limit.score(best) != Limit.NO_SCORE) {
        assertEquals(best, found.totals(), name);
      } else {
        // The refusal quotes the plan that comes closest.
        assertNull(found, name);
        Limit closest = limit.isBudget() ? Limit.target(-Limits.TOTAL) : Limit.budget(Limits.TOTAL);
        assertEquals(
            closest.score(best), tree.solve(closest, TreeKnapsack.usualWork(0)).bound(), name);
      }
    }
    return unproved;
  }

  private static void checkWithLittleWork(
      Graph graph, Limit limit, long optimum, long work, String name) {
    Mesh mesh = new Mesh(graph);
    LimitSearch search =
        new LimitSearch(mesh, limit, mesh.arcs.emptyTree(), new Work(work), gap -> {});
    assertTrue(search.bound() >= optimum, name);
    assertTrue(search.plan() == null || limit.score(search.plan().totals) <= optimum, name);
  }

  private static Graph denseGraph(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph graph = new Graph(8, 0);
    graph.setNode(0, 0, ONE, Pin.NONE);
    for (int v = 1; v < graph.nodes(); v++) {
      graph.setNode(v, random.nextInt(3) == 0 ? 0 : random.nextLong(20 * ONE), 0, Pin.NONE);
      for (int i = 0; i < Math.min(v, 2); i++) {
        long loss = random.nextInt(6) == 0 ? random.nextLong(3 * ONE) : 0;
        graph.addLink(v, random.nextInt(v), random.nextLong(10 * ONE), -loss, Pin.NONE);
      }
    }
    return graph;
  }
}
