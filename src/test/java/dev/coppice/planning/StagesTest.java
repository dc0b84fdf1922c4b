package dev.coppice.planning;

import static dev.coppice.network.model.Amounts.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Amounts;
import dev.coppice.network.model.Node;
import dev.coppice.solver.Algorithm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StagesTest {
  @Test
  void aPhaseThatIsTooDearIsSplitRichestFirstAndADearNodeStandsAlone() {
    Rollout rollout =
        rollout(
            List.of(
                node("hub", null, 0, 4),
                node("road", "hub", 0, 6),
                node("poor", "road", 12, 4),
                node("rich", "road", 14, 4),
                node("bridge", "hub", 0, 25),
                node("island", "bridge", 20, 0),
                node("lane", "hub", 1, 2),
                node("waste", "hub", 0, 1)));
    Stages stages = Stages.within(rollout, 14 * ONE);
    assertThat(stages.all().map(s -> s.added() + " " + s.overBudget() + " " + s.onFrontier()))
        .containsExactly(
            "[hub] false true",
            "[poor, rich, road] false true",
            "[bridge, island] true true",
            "[lane] false true",
            "[waste] false true");
    assertThat(stages.earning()).isEqualTo(4);
    assertThat(
            Stages.within(rollout, 10 * ONE)
                .all()
                .limit(2)
                .map(s -> s.added() + " " + s.onFrontier()))
        .containsExactly("[hub, road] false", "[poor, rich] true");
    assertThat(Stages.within(rollout, 6 * ONE).stage(3).added()).containsExactly("rich");
  }

  @Test
  void stagesOfRandomTreesKeepEveryPromise() {
    for (int seed = 0; seed < 1500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Node> nodes = randomTree(random);
      Rollout rollout = rollout(nodes);
      long budget = random.nextLong(1, 25) * ONE;
      Stages stages = Stages.within(rollout, budget);
      String name = "seed " + seed;
      long profit = 0;
      long cost = 0;
      for (Stage stage : stages.all().toList()) {
        List<Node> added = nodes.stream().filter(n -> stage.added().contains(n.id())).toList();
        long own = added.stream().mapToLong(Node::cost).sum();
        profit += added.stream().mapToLong(Node::profit).sum();
        cost += own;
        assertThat(List.of(stage.profit(), stage.cost(), stage.marginalCost()))
            .as(name)
            .containsExactly(Amounts.format(profit), Amounts.format(cost), Amounts.format(own));
        assertThat(stage.overBudget()).as(name).isEqualTo(own > budget);
        if (stage.overBudget()) {
          assertThat(added.stream().filter(n -> n.cost() > 0)).as(name).hasSize(1);
        }
        if (stage.onFrontier() && stage.phase() <= stages.earning() && profit > 0) {
          assertThat(mostProfitWithin(nodes, cost)).as(name).isEqualTo(profit);
        }
      }
      checkOrder(rollout, stages, budget, name);
      // Parents still come first, but siblings swap places.
      List<Node> reordered = new ArrayList<>(nodes);
      reordered.sort(
          Comparator.<Node>comparingInt(n -> depth(nodes, n))
              .thenComparing(Node::id, Comparator.reverseOrder()));
      assertThat(Stages.within(rollout(reordered), budget).all())
          .as(name)
          .containsExactlyElementsOf(stages.all().toList());
    }
  }

  @Test
  void anOverviewStartsWithThePlanAndHasFewStages() {
    List<Node> star = new ArrayList<>(List.of(node("hub", null, 0, 1)));
    IntStream.range(0, 101).forEach(i -> star.add(node("n" + i, "hub", i, 1)));
    Rollout rollout = rollout(star);
    Stages stages = Stages.after(rollout, rollout.solved()::inPlan, 5);
    assertThat(stages.stage(1).added()).isEqualTo(rollout.solved().solution().nodes());
    assertThat(stages.all().map(s -> s.added().size())).containsExactly(14, 18, 18, 17, 17, 17, 1);
    assertThat(stages.earning()).isEqualTo(6);
  }

  @Test
  void anOverviewMayStartWithAPlanOffTheFrontier() {
    Rollout rollout = rollout(threeHomes());
    LimitedPlan plan = LimitedPlan.best(rollout.solved(), Goal.fill(11 * ONE), null);
    assertThat(
            Stages.after(rollout, plan::contains, 5)
                .all()
                .map(s -> s.added() + " " + s.onFrontier()))
        .containsExactly("[b, c, hub] false", "[a] true");
  }

  @Test
  void aFilledStageTakesWhatEarnsMostForItsMoney() {
    Rollout rollout = rollout(threeHomes());
    assertThat(Stages.within(rollout, 11 * ONE).all().map(Stage::profit))
        .containsExactly("7", "17");
    assertThat(Stages.filled(rollout, 11 * ONE).all().map(Stage::profit))
        .containsExactly("10", "17");
  }

  @Test
  void fillingDoesNotPutOffALongWayToARichNode() {
    List<Node> nodes =
        new ArrayList<>(
            List.of(
                node("hub", null, 0, 1), node("road", "hub", 0, 9), node("works", "road", 500, 9)));
    IntStream.range(0, 30).forEach(i -> nodes.add(node("shed" + i, "hub", 1, 1)));
    Stages stages = Stages.filled(rollout(nodes), 10 * ONE);
    assertThat(stages.all().map(Stage::profit)).containsExactly("0", "501", "511", "521", "530");
  }

  @Test
  void filledStagesOfRandomTreesAreValidAndNeverEarnLessOverTheYears() {
    int gains = 0;
    for (int seed = 0; seed < 3000; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      List<Node> nodes = randomTree(random);
      Rollout rollout = rollout(nodes);
      long budget = random.nextLong(1, 25) * ONE;
      Stages plain = Stages.within(rollout, budget);
      Stages filled = Stages.filled(rollout, budget);
      String name = "seed " + seed;
      for (int v = 1; v < nodes.size(); v++) {
        assertThat(filled.stageOf(v) == 0).as(name).isEqualTo(plain.stageOf(v) == 0);
        if (filled.stageOf(v) > 0) {
          assertThat(filled.stageOf(rollout.solved().parentOf(v)))
              .as(name)
              .isBetween(1, filled.stageOf(v));
        }
        if (nodes.get(v).pin() == Pin.REQUIRED) {
          assertThat(filled.stageOf(v)).as(name).isLessThanOrEqualTo(plain.stageOf(v));
        }
      }
      for (Stage stage : filled.all().toList()) {
        List<Node> added = nodes.stream().filter(n -> stage.added().contains(n.id())).toList();
        long own = added.stream().mapToLong(Node::cost).sum();
        assertThat(stage.marginalCost()).as(name).isEqualTo(Amounts.format(own));
        assertThat(stage.overBudget()).as(name).isEqualTo(own > budget);
        if (stage.overBudget()) {
          assertThat(added.stream().filter(n -> n.cost() > 0)).as(name).hasSize(1);
        }
        if (stage.onFrontier() && stage.phase() <= filled.earning() && stage.ratio() >= 0) {
          assertThat(Amounts.parse(stage.profit()))
              .as(name)
              .isEqualTo(mostProfitWithin(nodes, Amounts.parse(stage.cost())));
        }
      }
      long lead =
          IntStream.rangeClosed(1, nodes.size())
              .mapToLong(year -> filled.profitAfter(year) - plain.profitAfter(year))
              .sum();
      assertThat(lead).as(name).isNotNegative();
      gains += lead > 0 ? 1 : 0;
    }
    assertThat(gains).isGreaterThan(100);
  }

  private static List<Node> threeHomes() {
    return List.of(
        node("hub", null, 0, 1),
        node("a", "hub", 7, 6),
        node("b", "hub", 5, 5),
        node("c", "hub", 5, 5));
  }

  private static void checkOrder(Rollout rollout, Stages stages, long budget, String name) {
    int n = rollout.solved().nodes().size();
    for (int v = 1; v < n; v++) {
      int phase = rollout.phaseOf(v);
      assertThat(stages.stageOf(v) == 0).as(name).isEqualTo(phase == 0);
      if (phase == 0) {
        continue;
      }
      assertThat(stages.stageOf(rollout.solved().parentOf(v)))
          .as(name)
          .isBetween(1, stages.stageOf(v));
      boolean fits = Amounts.parse(rollout.phase(phase).marginalCost()) <= budget;
      for (int u = 0; u < n; u++) {
        if (rollout.phaseOf(u) > phase || (fits && rollout.phaseOf(u) == phase)) {
          assertThat(stages.stageOf(u)).as(name).isGreaterThanOrEqualTo(stages.stageOf(v));
        }
      }
    }
  }

  private static long mostProfitWithin(List<Node> nodes, long budget) {
    long most = Long.MIN_VALUE;
    for (int set = 1; set < 1 << nodes.size(); set += 2) {
      long profit = 0;
      long cost = 0;
      boolean valid = true;
      for (int v = 0; v < nodes.size(); v++) {
        Node node = nodes.get(v);
        boolean in = ((set >> v) & 1) == 1;
        valid &= node.pin() != (in ? Pin.FORBIDDEN : Pin.REQUIRED);
        valid &= !in || v == 0 || ((set >> Integer.parseInt(node.parentId())) & 1) == 1;
        profit += in ? node.profit() : 0;
        cost += in ? node.cost() : 0;
      }
      most = valid && cost <= budget ? Math.max(most, profit) : most;
    }
    return most;
  }

  private static List<Node> randomTree(SplittableRandom random) {
    List<Node> nodes = new ArrayList<>(List.of(node("0", null, 0, random.nextInt(1, 9))));
    Pin pin = random.nextBoolean() ? Pin.REQUIRED : Pin.FORBIDDEN;
    for (int v = 1, size = random.nextInt(1, 10); v < size; v++) {
      nodes.add(
          new Node(
              "" + v,
              "" + random.nextInt(v),
              random.nextLong(-3, 9) * ONE,
              random.nextLong(8) * ONE,
              random.nextInt(9) == 0 ? pin : Pin.NONE,
              null,
              null,
              null));
    }
    return nodes;
  }

  private static int depth(List<Node> nodes, Node node) {
    return node.parentId() == null
        ? 0
        : 1 + depth(nodes, nodes.get(Integer.parseInt(node.parentId())));
  }

  private static Node node(String id, String parent, long profit, long cost) {
    return new Node(id, parent, profit * ONE, cost * ONE, Pin.NONE, null, null, null);
  }

  private static Rollout rollout(List<Node> nodes) {
    return new Rollout(new SolvedTree(nodes, Objective.MAX_RATIO, Algorithm.AUTO));
  }
}
