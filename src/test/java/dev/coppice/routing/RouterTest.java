package dev.coppice.routing;

import static dev.coppice.network.model.Amounts.ONE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Limits;
import dev.coppice.solver.Rate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RouterTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 2500);
  static final long PROHIBITIVE = 100_000 * ONE * ONE;
  private static final Rate HURDLE_ONE = new Rate(ONE, ONE);

  @Test
  void smallGraphsGetTheirProvedOptimum() {
    for (int seed = 0; seed < SEEDS; seed++) {
      String name = "seed " + seed;
      Graph graph = smallGraph(seed);
      Rate hurdle = hurdle(seed);
      AllPlans all = new AllPlans(graph, hurdle);
      Router router = new Router(graph).hurdle(hurdle);
      if (all.best == null) {
        assertThrows(RoutingException.class, router::route, name);
        continue;
      }
      Routes routes = router.route();
      RoutedTree tree = new RoutedTree(graph, routes);
      Rate totals = tree.solve(hurdle);
      RouteQuality quality = routes.quality();
      assertOptimal(all.best, totals, hurdle, name);
      assertEquals(AllPlans.value(totals, hurdle), quality.value(), 1e-3, name);
      assertTrue(quality.upperBound() >= AllPlans.value(all.best, hurdle), name);
      // A prohibitive cost that must be paid, or is a gain at a negative rate, uses up the
      // precision.
      boolean coarse =
          Arrays.stream(graph.linkCost).anyMatch(cost -> cost == PROHIBITIVE)
              && ((hurdle == null ? totals : hurdle).profit() < 0 || totals.cost() >= PROHIBITIVE);
      assertTrue(quality.optimal() || (coarse && quality.upperBound() > quality.value()), name);
      for (int v = 0; v < graph.nodes(); v++) {
        assertEquals(!all.allowed[v], tree.isBeneathForbidden(v), name);
      }
      graph.sourceLinks.stream()
          .forEach(link -> assertEquals(link, routes.parentLink(graph.opposite(link, graph.root))));
    }
  }

  @Test
  void aHugeProfitDoesNotHideABetterRoute() {
    Graph graph = new Graph(3, 0);
    graph.setNode(0, 0, ONE, Pin.NONE);
    graph.setNode(1, 1_000_000_000_000L * ONE, 0, Pin.NONE);
    graph.setNode(2, 1000 * ONE, 0, Pin.NONE);
    graph.addLink(0, 1, 60 * ONE, 0, Pin.NONE);
    graph.addLink(0, 2, 60 * ONE, 0, Pin.NONE);
    graph.addLink(1, 2, 10 * ONE, 0, Pin.NONE);
    Routes routes = new Router(graph).hurdle(HURDLE_ONE).route();
    assertEquals(71 * ONE, new RoutedTree(graph, routes).solve(HURDLE_ONE).cost());
    assertEquals(
        new RouteQuality(true, 1_000_000_000_929.0, 1_000_000_000_929.0, HURDLE_ONE),
        routes.quality());
  }

  @Test
  void aHugeCostDoesNotHideABetterRoute() {
    Graph graph = new Graph(4, 0);
    graph.setNode(0, 0, 1_000_000_000_000L * ONE, Pin.NONE);
    graph.setNode(1, 20 * ONE, 0, Pin.NONE);
    graph.setNode(2, 15 * ONE + 1, 0, Pin.NONE);
    graph.addLink(0, 1, 60 * ONE, 0, Pin.NONE);
    graph.addLink(0, 2, 60 * ONE, 0, Pin.NONE);
    graph.addLink(1, 2, 10 * ONE, 0, Pin.NONE);
    graph.addLink(0, 3, 1, 0, Pin.NONE);
    Routes routes = new Router(graph).route();
    assertEquals(1_000_000_000_070L * ONE, new RoutedTree(graph, routes).solve(null).cost());
    assertTrue(routes.quality().optimal());
  }

  @Test
  void besideAHugeProfitTheBoundHoldsAndOptimalIsTrue() {
    int proved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      String name = "seed " + seed;
      Graph graph = withHugeProfit(seed);
      Rate hurdle = hurdle(seed);
      Rate best = new AllPlans(graph, hurdle).best;
      if (best == null) {
        continue;
      }
      Routes routes = new Router(graph).hurdle(hurdle).route();
      Rate found = new RoutedTree(graph, routes).solve(hurdle);
      double optimum = AllPlans.value(best, hurdle);
      assertTrue(routes.quality().upperBound() >= optimum, name);
      if (routes.quality().optimal()) {
        proved++;
        Rate difference = new Rate(best.profit() - found.profit(), best.cost() - found.cost());
        double missed =
            hurdle == null
                ? optimum - AllPlans.value(found, null)
                : AllPlans.value(difference, hurdle);
        double allowed =
            hurdle == null
                ? Math.max(
                    1e-13 * 2 * Math.abs(optimum),
                    Math.min(1, Math.abs(optimum)) / (double) found.cost())
                : 1e-6;
        assertTrue(missed <= allowed, name);
      }
    }
    assertTrue(proved > SEEDS / 2, proved + " were proved");
  }

  static Graph withHugeProfit(int seed) {
    Graph graph = smallGraph(seed);
    graph.nodeProfit[seed % graph.nodes()] = 1_000_000_000_000L * ONE + seed % 3;
    return graph;
  }

  @Test
  void preferredRoutesCostThePlanNothingAndAreKeptWhenNothingChanged() {
    int moved = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Graph graph = smallGraph(seed);
      Rate hurdle = hurdle(seed);
      AllPlans all = new AllPlans(graph, hurdle);
      if (all.best == null) {
        continue;
      }
      SplittableRandom random = new SplittableRandom(seed);
      int[] parents = random.ints(graph.nodes(), -1, graph.nodes()).toArray();
      int[] ownNodes = random.ints(graph.links, -1, graph.nodes()).toArray();
      RoutedTree first = route(new Router(graph).hurdle(hurdle).prefer(parents, ownNodes), graph);
      assertOptimal(all.best, first.solve(hurdle), hurdle, "seed " + seed);
      Router again = new Router(graph).hurdle(hurdle).prefer(first.parent, first.ownNodeFrom);
      moved += Arrays.equals(first.parent, route(again, graph).parent) ? 0 : 1;
    }
    // Parents alone do not always tell parallel links apart.
    assertTrue(moved <= SEEDS / 2000, moved + " trees changed");
  }

  @Test
  void aSmallEditMovesFewRoutes() {
    Graph graph = Meshes.grid(50, 0.1, 3000, 1);
    RoutedTree live = route(new Router(graph).effort(1), graph);
    graph.nodeProfit[graph.root + 3] += 40 * ONE;
    graph.linkCost[live.parentLink[graph.root + 207]] += 30 * ONE;
    RoutedTree fresh = route(new Router(graph).effort(1), graph);
    RoutedTree kept =
        route(new Router(graph).effort(1).prefer(live.parent, live.ownNodeFrom), graph);
    assertTrue(kept.solve(null).compareTo(fresh.solve(null)) >= 0);
    assertTrue(kept.changesFrom(live) < 25, kept.changesFrom(live) + " of 2500 nodes moved");
    assertTrue(2 * kept.changesFrom(live) < fresh.changesFrom(live));
  }

  @Test
  void theOrderOfLinksAndOfTheirEndsChangesNothing() {
    Graph graph = Meshes.grid(30, 0.2, 1000, 2);
    for (int link = 0; link < graph.links; link++) {
      graph.linkCost[link] = 100 * ONE;
    }
    List<Integer> order = new ArrayList<>(IntStream.range(0, graph.links).boxed().toList());
    Collections.shuffle(order, new Random(1));
    Graph shuffled = new Graph(graph.nodes(), graph.root);
    for (int v = 0; v < graph.nodes(); v++) {
      shuffled.setNode(v, graph.nodeProfit[v], graph.nodeCost[v], Pin.NONE);
    }
    for (int link : order) {
      shuffled.addLink(graph.ends[2 * link + 1], graph.ends[2 * link], 100 * ONE, 0, Pin.NONE);
    }
    assertArrayEquals(
        route(new Router(graph).effort(1), graph).parent,
        route(new Router(shuffled).effort(1), shuffled).parent);
  }

  @Test
  void aSearchThatRunsOutOfWorkStillBoundsABetterPlanAndMatchesItsBaseline() {
    Graph graph = Meshes.grid(70, 0.1, 1, 3);
    Routes thorough = new Router(graph).hurdle(HURDLE_ONE).effort(3).route();
    RouteQuality hasty = new Router(graph).hurdle(HURDLE_ONE).effort(1).route().quality();
    assertFalse(hasty.optimal());
    assertTrue(hasty.upperBound() >= thorough.quality().value());
    int[] baseline = new RoutedTree(graph, thorough).parentLink;
    Routes helped = new Router(graph).hurdle(HURDLE_ONE).effort(1).baseline(baseline).route();
    assertTrue(helped.quality().value() >= thorough.quality().value());
  }

  @Test
  void aLongRingRoadOfHomesGetsATightBound() {
    SplittableRandom random = new SplittableRandom(5);
    Graph ring = new Graph(40_000, 0);
    for (int v = 0; v < ring.nodes(); v++) {
      ring.addLink(v, (v + 1) % ring.nodes(), random.nextLong(1, 100) * ONE, 0, Pin.NONE);
      ring.setNode(v, random.nextLong(105) * ONE, v == 0 ? ONE : 0, Pin.NONE);
    }
    assertTrue(new Router(ring).hurdle(HURDLE_ONE).effort(2).route().quality().gap() < 0.001);
  }

  @Test
  void laterPhasesShareTheirWayWhereShortestPathsWouldNot() {
    Graph graph = new Graph(5, 0);
    graph.setNode(0, 0, ONE, Pin.NONE);
    graph.setNode(1, 100 * ONE, 0, Pin.NONE);
    graph.addLink(0, 1, ONE, 0, Pin.NONE);
    graph.addLink(0, 2, 10 * ONE, 0, Pin.NONE);
    for (int home = 3; home < 5; home++) {
      graph.setNode(home, 5 * ONE, 0, Pin.NONE);
      graph.addLink(0, home, 11 * ONE, 0, Pin.NONE);
      graph.addLink(2, home, 2 * ONE, 0, Pin.NONE);
    }
    assertArrayEquals(new int[] {-1, 0, 0, 2, 2}, route(new Router(graph), graph).parent);
  }

  @Test
  void islandsAreLeftOutAndFaultsNameTheirPlace() {
    Graph graph = new Graph(4, 0);
    graph.setNode(0, 0, ONE, Pin.NONE);
    graph.addLink(0, 1, ONE, 0, Pin.FORBIDDEN);
    graph.addLink(2, 3, ONE, ONE, Pin.REQUIRED);
    assertArrayEquals(new int[] {-1, 0, -1, -1}, route(new Router(graph), graph).parent);
    graph.addLink(1, 2, ONE, 0, Pin.NONE);
    assertEquals(1, assertThrows(RoutingException.class, new Router(graph)::route).link());
    graph.setNode(2, 0, 0, Pin.REQUIRED);
    assertEquals(2, assertThrows(RoutingException.class, new Router(graph)::route).node());
    graph.addLink(0, 2, Limits.TOTAL, 0, Pin.NONE);
    assertEquals(
        RoutingException.Reason.TOO_LARGE,
        assertThrows(RoutingException.class, new Router(graph)::route).reason());
  }

  /** Exactly, unless the plan is so dear that the stated precision is more than a millionth. */
  private static void assertOptimal(Rate best, Rate found, Rate hurdle, String name) {
    if (found.cost() < PROHIBITIVE) {
      assertEquals(0, AllPlans.compare(best, found, hurdle), name);
    } else {
      double optimum = AllPlans.value(best, hurdle);
      double size = Math.abs(optimum) + (hurdle == null ? 1e-6 : 0);
      assertEquals(optimum, AllPlans.value(found, hurdle), Precision.NEAR * size, name);
    }
  }

  private static RoutedTree route(Router router, Graph graph) {
    return new RoutedTree(graph, router.route());
  }

  private static Rate hurdle(int seed) {
    long[] rates = {ONE, 370_001, 0, -ONE / 2, 3 * ONE};
    return seed % 2 == 0 ? null : new Rate(rates[seed / 2 % rates.length], ONE);
  }

  /** Connected, with every feature now and then, in millionths, in units or near the limit. */
  static Graph smallGraph(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long unit = new long[] {1, ONE, 1_234_567, 10_000 * ONE * 3}[random.nextInt(4)];
    int nodes = random.nextInt(1, 7);
    int pinOdds = random.nextBoolean() ? 8 : 1000;
    int lowest = -random.nextInt(3) * 5;
    Graph graph = new Graph(nodes, 0);
    for (int v = 0; v < nodes; v++) {
      long cost = v == 0 ? random.nextInt(1, 9) : random.nextInt(3) / 2 * random.nextInt(5);
      long profit = random.nextInt(2) * random.nextLong(lowest, 12);
      graph.setNode(v, profit * unit, cost * unit, pin(random, v == 0 ? 100 : pinOdds));
    }
    for (int i = random.nextInt(1, 3) - 1; i < nodes + random.nextInt(4); i++) {
      boolean spanning = i > 0 && i < nodes;
      int a = spanning ? i : random.nextInt(nodes);
      if (spanning && random.nextInt(8) == 0) {
        graph.addSource(a);
      } else {
        long cost = random.nextInt(30) == 0 ? PROHIBITIVE : random.nextInt(7) * unit;
        long profit = random.nextInt(3) / 2 * random.nextLong(lowest, 9) * unit;
        graph.addLink(a, random.nextInt(spanning ? i : nodes), cost, profit, pin(random, pinOdds));
      }
    }
    return graph;
  }

  private static Pin pin(SplittableRandom random, int odds) {
    int draw = random.nextInt(odds);
    return draw == 0 ? Pin.REQUIRED : draw == 1 ? Pin.FORBIDDEN : Pin.NONE;
  }
}
