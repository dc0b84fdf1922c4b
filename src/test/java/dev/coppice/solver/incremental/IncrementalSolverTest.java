package dev.coppice.solver.incremental;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Shape;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Large trees. Edits of every kind on small ones are in the network's property test. */
class IncrementalSolverTest {
  @ParameterizedTest
  @EnumSource(Shape.class)
  void editsAMillionNodesWithoutSolvingFromScratch(Shape shape) {
    int size = 1_000_000;
    IncrementalSolver solver = shape.sample(size, 2).solver();
    Rate totals = solver.solve(null);
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 5_000; i++) {
      int v = random.nextInt(1, size);
      switch (i % 10) {
        case 0 -> solver.move(v, shape.parent(v, random));
        case 1 -> solver.add(size + i, v, Shape.amount(random), Shape.amount(random), Pins.NONE);
        case 2 -> solver.remove(solver.tree().subtree(size + i - 1));
        default -> solver.set(v, Shape.amount(random), Shape.amount(random), Pins.NONE);
      }
      totals = solver.solve(null);
    }
    assertThat(solver.rebuilds()).isEqualTo(1);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null)).isNull();
  }

  @Test
  void aBatchOfManyMovesOnADeepPathStopsWalkingToTheRoot() {
    int size = 200_000;
    IncrementalSolver solver = Shape.PATH.sample(size, 4).solver();
    for (int v = size - 2; v > 2; v -= 2) {
      assertThat(solver.move(1, v)).isFalse();
      assertThat(solver.move(v, v - 2)).isTrue();
    }
    Rate totals = solver.solve(null);
    assertThat(solver.rebuilds()).isEqualTo(1);
    assertThat(solver.work()).isLessThan(10L * size);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null)).isNull();
  }

  @Test
  void aLargeBatchRefusesJustTheMovesThatWouldMakeACycle() {
    int size = 300;
    SplittableRandom random = new SplittableRandom(5);
    IncrementalSolver solver = Shape.PATH.sample(size, 4).solver();
    MutableTree tree = solver.tree();
    for (int i = 0; i < 100_000; i++) {
      int v = random.nextInt(1, size);
      int parent = random.nextInt(size);
      if (tree.contains(parent) && !tree.contains(v)) {
        solver.add(v, parent, 1, 1, Pins.NONE);
      } else if (tree.contains(v) && i % 50 == 0) {
        solver.remove(tree.subtree(v));
      } else if (tree.contains(parent)) {
        boolean inside =
            IntStream.iterate(parent, u -> u != MutableTree.NONE, tree::parent)
                .anyMatch(u -> u == v);
        assertThat(solver.move(v, parent)).isEqualTo(!inside);
      }
    }
  }

  @Test
  void theCertificateNoticesAPlanThatIsNotTheLargestOptimalOne() {
    IncrementalSolver solver = new IncrementalSolver();
    solver.add(0, MutableTree.NONE, 1, 1, Pins.NONE);
    solver.add(1, 0, 0, 0, Pins.NONE);
    solver.add(2, 0, 0, 1, Pins.NONE);
    Rate totals = solver.solve(null);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null)).isNull();
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), new Rate(2, 1), null))
        .contains("other totals");
    solver.plan().flip(1);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null))
        .contains("other nodes");
    solver.set(2, 5, 1, Pins.NONE);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null))
        .contains("better ratio");
  }
}
