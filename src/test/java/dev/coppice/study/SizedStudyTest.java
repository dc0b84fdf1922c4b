package dev.coppice.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.coppice.network.NetworkEvent;
import dev.coppice.planning.Costing;
import dev.coppice.planning.Phase;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Random mixes of the costing options, from rows to answers, against trying every plan. */
class SizedStudyTest {
  private static final int[] CAPACITY = {12, 25, 60};
  private static final int[] PRICE = {4, 7, 12};

  /** Node v hangs from {@code parent[v]}. */
  private static final class Mix {
    final int[] parent;
    final int[] length;
    final int[] kw;
    final boolean hasSizes;
    final boolean hasLosses;
    final boolean hasDiversity;
    final int supply;

    Mix(Random random) {
      parent = new int[3 + random.nextInt(8)];
      length = random.ints(parent.length, 1, 20).toArray();
      kw = random.ints(parent.length, -5, 15).map(load -> Math.max(0, load)).toArray();
      kw[0] = 0;
      kw[1]++;
      for (int v = 1; v < parent.length; v++) {
        parent[v] = random.nextInt(v);
      }
      hasSizes = random.nextInt(3) > 0;
      hasLosses = random.nextBoolean();
      supply = random.nextBoolean() ? 5 + random.nextInt(30) : 0;
      hasDiversity = (hasSizes || supply > 0) && random.nextBoolean();
    }

    StudyBuilder builder(boolean asEdges, Random random) {
      List<String> links = new ArrayList<>(asEdges ? List.of() : List.of("n0,,0"));
      List<String> homes = new ArrayList<>();
      for (int v = 1; v < parent.length; v++) {
        links.add("n" + v + ",n" + parent[v] + "," + length[v]);
        homes.add("n" + v + "," + kw[v]);
      }
      Collections.shuffle(links, random);
      StudyBuilder study =
          Study.builder()
              .links(
                  Studies.rows(
                      "links",
                      (asEdges ? "from,to" : "id,parent") + ",length\n" + String.join("\n", links)))
              .nodes(Studies.rows("homes", "node,kw\n" + String.join("\n", homes)))
              .root("n0")
              .rootCost("10")
              .loadFormula("kw")
              .profitFormula("kw * 3")
              .nodeCostFormula("IF(kw > 0, 2, 0)")
              .costFormula(hasSizes ? "length * price" : "length * 4");
      if (hasSizes) {
        study.sizes(Studies.rows("sizes", "size,capacity,price\nL,60,12\nS,12,4\nM,25,7"));
      }
      if (hasLosses) {
        study.runningCostFormula(hasSizes ? "length * price / 40" : "length * 0.1");
      }
      if (hasDiversity) {
        study.diversityFormula("0.5 + 0.5 / n");
      }
      return supply > 0 ? study.capacity(Integer.toString(supply)) : study;
    }

    /** At 10% over 10 years; minus infinity for nodes that are no plan. */
    double value(int nodes) {
      double[] load = new double[parent.length];
      int[] customers = new int[parent.length];
      double yearly = 0;
      double cost = 10;
      for (int v = parent.length - 1; v >= 0; v--) {
        if ((nodes >> v & 1) == 0) {
          continue;
        }
        load[v] += kw[v];
        customers[v] += kw[v] > 0 ? 1 : 0;
        double held =
            load[v] * (hasDiversity && customers[v] > 0 ? 0.5 + 0.5 / customers[v] : 1) - 1e-9;
        if (v == 0) {
          return supply > 0 && held > supply
              ? Double.NEGATIVE_INFINITY
              : yearly * (1 - Math.pow(1.1, -10)) / 0.1 - cost;
        }
        if ((nodes >> parent[v] & 1) == 0 || (hasSizes && held > CAPACITY[2])) {
          break;
        }
        int price = PRICE[!hasSizes || held <= CAPACITY[0] ? 0 : held <= CAPACITY[1] ? 1 : 2];
        yearly += kw[v] * 3 - (hasLosses ? length[v] * price / 40.0 : 0);
        cost += length[v] * price + (kw[v] > 0 ? 2 : 0);
        load[parent[v]] += load[v];
        customers[parent[v]] += customers[v];
      }
      return Double.NEGATIVE_INFINITY;
    }
  }

  @Test
  void everyMixGivesTheBestValueAndPhasesThatEndAtThePlan() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      Mix mix = new Mix(random);
      Question question = Question.netPresentValue("10%", 10).withEffort(1);
      RoutedTree tree =
          mix.builder(random.nextBoolean(), random)
              .read()
              .route(random.nextBoolean() ? question : question.withShortestPaths());
      double best = Double.NEGATIVE_INFINITY;
      for (int nodes = 1; nodes < 1 << mix.parent.length; nodes += 2) {
        best = Math.max(best, mix.value(nodes));
      }
      Costing costing = tree.costing();
      int chosen =
          tree.plan().nodes().stream().mapToInt(id -> 1 << Integer.parseInt(id.substring(1))).sum();
      assertThat(mix.value(chosen)).as("seed %d", seed).isCloseTo(best, within(1e-5));
      assertThat(Double.parseDouble(Objects.requireNonNull(costing.investment()).npv()))
          .as("seed %d", seed)
          .isCloseTo(best, within(1e-5));
      if (tree.sizing() != null) {
        assertThat(tree.costing(tree.phases().map(Phase::added).flatMap(List::stream).toList()))
            .as("seed %d", seed)
            .isEqualTo(costing);
      }
    }
  }

  @Test
  void oneSizeThatHoldsAllGivesThePlanOfFixedPricesOnAMap() {
    Question question = Question.hurdle("0.05").withShortestPaths();
    RoutedTree fixed =
        heat()
            .costFormula("length * 500")
            .connectionFormula("length * 500")
            .runningCostFormula("length * 5")
            .read()
            .route(question);
    RoutedTree sized =
        heat()
            .costFormula("length * price")
            .connectionFormula("length * price")
            .runningCostFormula("length * price / 100")
            .sizes(Studies.rows("sizes", "size,capacity,price\nnone,0.001,100\nall,1000000,500"))
            .read()
            .route(question);
    assertThat(sized.plan().nodes()).hasSizeGreaterThan(20).isEqualTo(fixed.plan().nodes());
    assertThat(Double.parseDouble(sized.plan().cost()))
        .isCloseTo(Double.parseDouble(fixed.plan().cost()), within(1e-3));
    double length =
        Objects.requireNonNull(Objects.requireNonNull(fixed.costing().quantities()).length());
    assertThat(Double.parseDouble(fixed.plan().cost()))
        .isCloseTo(1000 + 500 * length, within(1e-3));
  }

  @Test
  void whatNeedsFixedCostsIsRefusedByName() {
    RoutedTree tree =
        heat().capacity("300").read().route(Question.hurdle("0.05").withShortestPaths());
    String unbuilt = tree.nodes().filter(node -> !node.inPlan()).findFirst().orElseThrow().id();
    List<Runnable> questions =
        List.of(
            () -> tree.fill("9000"),
            () -> tree.within("9000"),
            () -> tree.cover("5%"),
            () -> tree.explain(unbuilt),
            () -> tree.alternative(unbuilt),
            () -> tree.whatIf(NetworkEvent.of("n")),
            () -> tree.whatIfRerouted(NetworkEvent.of("n")),
            () -> tree.toEvent("n"));
    questions.forEach(
        question ->
            assertThatThrownBy(question::run)
                .isInstanceOf(StudyException.class)
                .hasMessageStartingWith("--capacity cannot be combined with"));
    assertThatThrownBy(() -> tree.costing(List.of(unbuilt)))
        .hasMessageContaining("is not in the sized plan");
  }

  @Test
  void linksWithCustomersOfTheirOwnAreSizedOnlyWhereTheyFormNoLoop() {
    String rows = "from,to,cost,kw\nr,a,1,5\na,b,1,7\n";
    Function<String, RoutedTree> route =
        links ->
            Study.builder()
                .links(Studies.rows("links", links))
                .root("r")
                .rootCost("1")
                .profitFormula("kw")
                .loadFormula("kw")
                .capacity("6")
                .read()
                .route(Question.bestRatio());
    assertThat(route.apply(rows).plan().nodes()).containsExactly("a", "r");
    assertThatThrownBy(() -> route.apply(rows + "r,b,1,2"))
        .hasMessageContaining("--route cannot size such links");
  }

  private static StudyBuilder heat() {
    return Study.builder()
        .links(Path.of("examples/heat/streets.geojson"))
        .nodes(Path.of("examples/heat/buildings.geojson"))
        .rootAt(9.5995, 50.1999)
        .rootCost("1000")
        .loadFormula("kw")
        .profitFormula("kw * hours * 0.06");
  }
}
