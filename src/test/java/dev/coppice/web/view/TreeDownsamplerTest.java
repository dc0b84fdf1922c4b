package dev.coppice.web.view;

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
  private static final int LARGE = 3 * TreeDownsampler.WHOLE_NODES;

  @Test
  void drawsASmallTreeWhole() {
    assertThat(sketch(study(TreeDownsampler.WHOLE_NODES, v -> v / 2, 1)).drawn())
        .hasSize(TreeDownsampler.WHOLE_NODES);
  }

  @Test
  void summarisesEveryShapeWithoutMixingPlanAndPruned() {
    Random random = new Random(1);
    for (IntUnaryOperator shape :
        List.<IntUnaryOperator>of(
            v -> v - 1, v -> 0, v -> v / 2, v -> v / 70, v -> (v - 1) & ~1, random::nextInt)) {
      SolvedTree study = study(LARGE, shape, 50_000);
      TreeDownsampler sketch = sketch(study);
      int[] standsFor = new int[LARGE];
      IntStream.range(0, LARGE).forEach(v -> standsFor[sketch.drawnAs(v)]++);
      assertThat(sketch.drawn().length).isBetween(500, TreeDownsampler.WHOLE_NODES / 2);
      assertThat(IntStream.range(0, LARGE).map(sketch::weight).toArray()).isEqualTo(standsFor);
      assertThat(IntStream.range(0, LARGE))
          .allMatch(v -> study.inPlan(v) == study.inPlan(sketch.drawnAs(v)));
      assertThat(Arrays.stream(sketch.drawn()).skip(1))
          .allMatch(v -> sketch.weight(sketch.above(v)) > 0);
    }
  }

  @Test
  void drawsEveryNodeOfASmallPlan() {
    SolvedTree study = study(LARGE, v -> v / 3, 5);
    TreeDownsampler sketch = sketch(study);
    assertThat(IntStream.range(0, LARGE).filter(study::inPlan))
        .hasSizeGreaterThan(1)
        .allMatch(v -> sketch.drawnAs(v) == v);
  }

  private static TreeDownsampler sketch(SolvedTree study) {
    return new TreeDownsampler(study, study.solution().planSize());
  }

  private static SolvedTree study(int size, IntUnaryOperator parentOf, long rootCost) {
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
