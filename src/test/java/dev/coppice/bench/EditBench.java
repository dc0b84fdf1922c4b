package dev.coppice.bench;

import dev.coppice.network.Network;
import dev.coppice.network.NetworkEvent;
import dev.coppice.network.Recommendation;
import dev.coppice.network.model.LogPosition;
import dev.coppice.network.model.NetworkHead;
import dev.coppice.network.model.NodeSink;
import dev.coppice.network.model.Rules;
import dev.coppice.solver.Sample;
import dev.coppice.solver.Shape;
import dev.coppice.solver.incremental.IncrementalSolver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One edit with its delta: in the solver alone, and as an event with ids, checks and the hash. */
@State(Scope.Thread)
public class EditBench {
  @Param public Shape shape;

  @Param("1000000")
  public int size;

  private Edits edits;
  private IncrementalSolver solver;
  private Network network;

  @Setup
  public void build(BenchmarkParams run) {
    Sample sample = shape.sample(size, 1);
    edits = new Edits(sample, 2);
    if (run.getBenchmark().endsWith("edit")) {
      solver = sample.solver();
      solver.solve(null);
    } else {
      network = Network.restore(NetworkHead.start("n"), sample.nodes().iterator());
    }
  }

  @Benchmark
  public int edit() {
    edits.applyNext(solver);
    solver.solve(null);
    return solver.plan().added().size() + solver.plan().removed().size();
  }

  @Benchmark
  public Recommendation event() {
    NetworkEvent event = NetworkEvent.of("n", edits.nextChange(Sample::id));
    return network.apply(event, event.changes(), LogPosition.NONE, Rules.DEFAULT, NodeSink.NONE);
  }
}
