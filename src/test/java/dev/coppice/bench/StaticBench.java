package dev.coppice.bench;

import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Frontier;
import dev.coppice.solver.Plan;
import dev.coppice.solver.Shape;
import dev.coppice.solver.Tree;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A full solve, from flat arrays in the order that suits it best to the plan's nodes. */
@State(Scope.Thread)
public class StaticBench {
  @Param public Shape shape;

  @Param("1000000")
  public int size;

  private Tree tree;

  @Setup
  public void build() {
    tree = shape.sample(size, 1).breadthFirst().tree();
  }

  @Benchmark
  public Plan newton() {
    return Algorithm.NEWTON.solve(tree);
  }

  @Benchmark
  public Plan auto() {
    return Algorithm.AUTO.solve(tree);
  }

  @Benchmark
  public Plan linear() {
    return Algorithm.LINEAR.solve(tree);
  }

  @Benchmark
  public Plan bisection() {
    return Algorithm.BISECTION.solve(tree);
  }

  @Benchmark
  public int phases() {
    return new Frontier(tree).bestRatioStep();
  }
}
