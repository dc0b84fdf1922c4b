package dev.coppice.bench;

import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.solver.Tree;
import dev.coppice.solver.incremental.IncrementalSolver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * An edit of the root that is made and unmade in turn, against Newton's method on the same two
 * trees.
 */
@State(Scope.Thread)
public class HostileBench {
  public enum Attack {
    /** The root's cost falls a hundredfold. */
    SWING,
    /** Every ratio is 1, and a millionth more profit at the root breaks all the ties. */
    TIED,
    /** The root's profit goes from the largest loss to the largest gain, and every node flips. */
    FLIP
  }

  private static final int SIZE = 1_000_000;
  private static final long HUGE = 1_000_000_000_000_000_000L;

  @Param public Shape shape;
  @Param public Attack attack;

  private final Sample[] states = new Sample[2];
  private final Tree[] trees = new Tree[2];
  private IncrementalSolver solver;
  private int turn;

  @Setup
  public void build() {
    for (int side = 0; side < 2; side++) {
      Sample sample = shape.sample(SIZE, 1);
      switch (attack) {
        case SWING -> sample.cost[0] /= side == 0 ? 1 : 100;
        case TIED -> {
          System.arraycopy(sample.cost, 0, sample.profit, 0, SIZE);
          sample.profit[0] += side;
        }
        case FLIP -> {
          sample.cost[0] = 1_000_000;
          sample.profit[0] = side == 0 ? -HUGE : HUGE;
        }
      }
      states[side] = sample;
      trees[side] = sample.breadthFirst().tree();
    }
    solver = states[0].solver();
    solver.solve(null);
  }

  @Benchmark
  public int edit() {
    turn ^= 1;
    solver.set(0, states[turn].profit[0], states[turn].cost[0], Pins.NONE);
    solver.solve(null);
    return solver.plan().added().size() + solver.plan().removed().size();
  }

  @Benchmark
  public Plan newton() {
    turn ^= 1;
    return Algorithm.NEWTON.solve(trees[turn]);
  }
}
