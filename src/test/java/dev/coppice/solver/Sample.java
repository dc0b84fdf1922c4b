package dev.coppice.solver;

import dev.coppice.network.Pin;
import dev.coppice.network.model.Node;
import dev.coppice.solver.incremental.FlatTree;
import dev.coppice.solver.incremental.IncrementalSolver;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The arrays of a generated tree. */
public final class Sample {
  public final int[] parent;
  public final long[] profit;
  public final long[] cost;
  public final byte[] pins;

  public Sample(int size) {
    parent = new int[size];
    profit = new long[size];
    cost = new long[size];
    pins = new byte[size];
    parent[0] = -1;
  }

  /** Up to 11 nodes full of ties, zeros and losses; some have pins, some amounts near the limit. */
  public static Sample awkward(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Sample sample = new Sample(random.nextInt(1, 12));
    Shape shape = List.of(Shape.values()).get(random.nextInt(Shape.values().length));
    long unit = random.nextInt(4) == 0 ? 150_000_000_000_000_000L : 1;
    int jitter = unit == 1 ? 1 : 2;
    boolean pinned = random.nextInt(3) == 0;
    boolean[] barred = new boolean[sample.size()];
    for (int v = 0; v < sample.size(); v++) {
      sample.profit[v] = unit * random.nextInt(-2, 5) + random.nextInt(jitter);
      sample.cost[v] = unit * random.nextInt(v == 0 ? 1 : 0, 4) + random.nextInt(jitter);
      if (v > 0) {
        sample.parent[v] = shape.parent(v, random);
        int dice = pinned ? random.nextInt(6) : 5;
        barred[v] = dice == 0 || barred[sample.parent[v]];
        sample.pins[v] =
            dice == 0 ? Pins.FORBIDDEN : dice == 1 && !barred[v] ? Pins.REQUIRED : Pins.NONE;
      }
    }
    return sample;
  }

  /** Sixteen bytes. */
  public static String id(int v) {
    return "node-" + Long.toString(100_000_000_000L + v).substring(1);
  }

  public int size() {
    return parent.length;
  }

  public Tree tree() {
    return new Tree(parent, profit, cost).pinned(pins);
  }

  /** A solver with each node in the slot of its number, not yet solved. */
  public IncrementalSolver solver() {
    IncrementalSolver solver = new IncrementalSolver();
    for (int v = 0; v < size(); v++) {
      solver.add(v, parent[v], profit[v], cost[v], pins[v]);
    }
    return solver;
  }

  /** The same tree renumbered level by level, so that a pass reads memory in sequence. */
  public Sample breadthFirst() {
    FlatTree flat = new FlatTree(solver().tree());
    Sample sorted = new Sample(size());
    System.arraycopy(flat.parent, 0, sorted.parent, 0, size());
    System.arraycopy(flat.profit, 0, sorted.profit, 0, size());
    System.arraycopy(flat.cost, 0, sorted.cost, 0, size());
    System.arraycopy(flat.pins, 0, sorted.pins, 0, size());
    return sorted;
  }

  public List<Node> nodes() {
    return IntStream.range(0, size())
        .mapToObj(
            v ->
                new Node(
                    id(v),
                    v == 0 ? null : id(parent[v]),
                    profit[v],
                    cost[v],
                    Pin.of(pins[v]),
                    null,
                    null,
                    null))
        .toList();
  }
}
