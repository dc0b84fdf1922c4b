package dev.coppice.solver.incremental;

import static org.assertj.core.api.Assertions.assertThat;

import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Shape;
import java.util.SplittableRandom;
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
    assertThat(solver.rebuilds()).isEqualTo(1);
    Rate totals = solver.solve(null);
    assertThat(OptimalityCheck.flaw(solver.tree(), solver.plan(), totals, null)).isNull();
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
