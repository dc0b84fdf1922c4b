package dev.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Change;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.planning.BudgetPlan;
import dev.coppice.planning.CoverPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Budgets, targets and rerouting on small maps whose buildings have two taps, against brute force.
 */
class TapsAndLimitsTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 40);

  private record Totals(long profit, long cost) {}

  @Test
  void fillCoverAndRerouteGiveTheBestPlanThatPassesThroughNoBuilding() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Study study = block(random);
      assertThat(study.links().filter(GraphLink::isOneWay)).isNotEmpty();
      RoutedTree tree = study.route(Question.bestRatio());
      check(tree, plans(study, study.links().toList()), random, "seed " + seed);

      String street = "s" + random.nextInt(4);
      Change closure = Change.upsert("street:" + street).withPin(Pin.FORBIDDEN);
      RoutedTree after = tree.whatIfRerouted(NetworkEvent.of("any", closure)).tree();
      List<Totals> left =
          plans(study, study.links().filter(link -> !street.equals(link.featureId())).toList());
      assertThat(after.plan().ratio())
          .as("seed " + seed)
          .isEqualTo(
              left.stream()
                  .mapToDouble(plan -> (double) plan.profit / (double) plan.cost)
                  .max()
                  .orElseThrow());
      check(after, left, random, "seed " + seed + " without " + street);
    }
  }

  private static void check(RoutedTree tree, List<Totals> plans, Random random, String name) {
    Totals near = plans.get(random.nextInt(plans.size()));
    Comparator<Totals> richer = Comparator.comparingLong(Totals::profit);
    Comparator<Totals> cheaper = Comparator.comparingLong(plan -> -plan.cost);
    BudgetPlan filled = tree.fill(Amounts.format(near.cost));
    assertThat(totals(filled.profit(), filled.cost()))
        .as(name)
        .isEqualTo(
            plans.stream()
                .filter(plan -> plan.cost <= near.cost)
                .max(richer.thenComparing(cheaper))
                .orElseThrow());
    CoverPlan covered = tree.cover(Amounts.format(near.profit));
    assertThat(totals(covered.profit(), covered.cost()))
        .as(name)
        .isEqualTo(
            plans.stream()
                .filter(plan -> plan.profit >= near.profit)
                .max(cheaper.thenComparing(richer))
                .orElseThrow());
    assertThat(filled.optimal() && covered.optimal()).as(name).isTrue();
  }

  /** Four streets round two buildings, whose cheap links would be a short cut across the block. */
  private static Study block(Random random) {
    List<String> corners =
        List.of("500000 5500000", "500100 5500000", "500100 5500100", "500000 5500100");
    List<List<Object>> streets = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      String line = "LINESTRING(" + corners.get(i) + "," + corners.get((i + 1) % 4) + ")";
      streets.add(List.of("s" + i, line, 1 + random.nextInt(9)));
    }
    List<List<Object>> buildings = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      String point = (500_035 + random.nextInt(30)) + " " + (5_500_035 + random.nextInt(30));
      buildings.add(List.of("b" + i, "POINT(" + point + ")", 1 + random.nextInt(900)));
    }
    return Study.builder()
        .links(Source.rows("streets", List.of("id", "wkt", "price"), streets))
        .nodes(Source.rows("buildings", List.of("id", "wkt", "profit"), buildings))
        .crs("EPSG:25832")
        .rootAt(499_990, 5_499_990)
        .rootCost("10")
        .taps(2)
        .costFormula("length * price")
        .connectionFormula("length / 4")
        .read();
  }

  /** The totals of every tree of these links, found by growing it one link at a time. */
  private static List<Totals> plans(Study study, List<GraphLink> links) {
    Map<String, GraphNode> nodes =
        study.nodes().collect(Collectors.toMap(GraphNode::id, node -> node));
    Map<Set<String>, Totals> cheapest = new HashMap<>();
    cheapest.put(Set.of(study.rootId()), totals("0", "10"));
    List<Totals> all = new ArrayList<>();
    while (!cheapest.isEmpty()) {
      all.addAll(cheapest.values());
      Map<Set<String>, Totals> larger = new HashMap<>();
      cheapest.forEach(
          (built, totals) -> {
            for (GraphLink link : links) {
              boolean forwards = built.contains(link.from());
              GraphNode far = nodes.get(forwards ? link.to() : link.from());
              GraphNode near = nodes.get(forwards ? link.from() : link.to());
              Set<String> more = new HashSet<>(built);
              if (built.contains(near.id()) && !near.isCustomer() && more.add(far.id())) {
                Totals added = totals(far.profit(), link.cost());
                larger.merge(
                    more,
                    new Totals(totals.profit + added.profit, totals.cost + added.cost),
                    (a, b) -> a.cost <= b.cost ? a : b);
              }
            }
          });
      cheapest = larger;
    }
    all.sort(Comparator.comparingLong(Totals::cost).thenComparingLong(Totals::profit));
    return all;
  }

  private static Totals totals(String profit, String cost) {
    return new Totals(Amounts.parse(profit), Amounts.parse(cost));
  }
}
