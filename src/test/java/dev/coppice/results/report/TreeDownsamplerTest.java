package dev.coppice.results.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.network.Objective;
import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.planning.SolvedTree;
import dev.coppice.solver.Algorithm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeDownsamplerTest {
  private static final int WHOLE_NODES = 20_000;
  private static final int LARGE = 3 * WHOLE_NODES;

  @Test
  void drawsASmallTreeWhole() {
    assertThat(sample(solved(WHOLE_NODES, v -> v / 2, 1)).drawn()).hasSize(WHOLE_NODES);
  }

  @Test
  void summarisesEveryShapeWithoutMixingPlanAndPruned() {
    Random random = new Random(1);
    for (IntUnaryOperator shape :
        List.<IntUnaryOperator>of(
            v -> v - 1, v -> 0, v -> v / 2, v -> v / 70, v -> (v - 1) & ~1, random::nextInt)) {
      SolvedTree solved = solved(LARGE, shape, 50_000);
      TreeDownsampler sample = sample(solved);
      int[] standsFor = new int[LARGE];
      IntStream.range(0, LARGE).forEach(v -> standsFor[sample.drawnAs(v)]++);
      assertThat(sample.drawn().length).isBetween(500, WHOLE_NODES / 2);
      assertThat(IntStream.range(0, LARGE).map(sample::weight).toArray()).isEqualTo(standsFor);
      assertThat(IntStream.range(0, LARGE))
          .allMatch(v -> solved.inPlan(v) == solved.inPlan(sample.drawnAs(v)));
      assertThat(Arrays.stream(sample.drawn()).skip(1))
          .allMatch(v -> sample.weight(sample.above(v)) > 0);
    }
  }

  @Test
  void drawsEveryNodeOfASmallPlan() {
    SolvedTree solved = solved(LARGE, v -> v / 3, 5);
    TreeDownsampler sample = sample(solved);
    assertThat(IntStream.range(0, LARGE).filter(solved::inPlan))
        .hasSizeGreaterThan(1)
        .allMatch(v -> sample.drawnAs(v) == v);
  }

  private static TreeDownsampler sample(SolvedTree solved) {
    return new TreeDownsampler(solved, solved::inPlan, WHOLE_NODES);
  }

  private static SolvedTree solved(int size, IntUnaryOperator parentOf, long rootCost) {
    Random random = new Random(2);
    List<Node> nodes =
        new ArrayList<>(List.of(new Node("0", null, 0, rootCost, Pin.NONE, null, null, null)));
    for (int v = 1; v < size; v++) {
      nodes.add(
          new Node(
              "" + v,
              "" + parentOf.applyAsInt(v),
              random.nextInt(100),
              10,
              Pin.NONE,
              null,
              null,
              null));
    }
    return new SolvedTree(nodes, Objective.MAX_RATIO, Algorithm.AUTO);
  }
}
