package dev.coppice.solver;

import java.util.SplittableRandom;

/** Tree shapes for tests and benchmarks. */
public enum Shape {
  RANDOM,
  PATH,
  STAR,
  BINARY,
  /** Long runs with short spurs, like a distribution feeder. */
  FEEDER;

  /** A parent below {@code v} for node {@code v}. */
  public int parent(int v, SplittableRandom random) {
    return switch (this) {
      case RANDOM -> random.nextInt(v);
      case PATH -> v - 1;
      case STAR -> 0;
      case BINARY -> (v - 1) / 2;
      case FEEDER ->
          random.nextInt(100) == 0 ? random.nextInt(v) : Math.max(0, v - 1 - random.nextInt(3));
    };
  }

  /** Amounts up to 1,000 units, and a set-up cost of a tenth of all the other costs. */
  public Sample sample(int size, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Sample sample = new Sample(size);
    for (int v = 1; v < size; v++) {
      sample.parent[v] = parent(v, random);
      sample.profit[v] = amount(random);
      sample.cost[v] = amount(random);
      sample.cost[0] += sample.cost[v] / 10;
    }
    sample.cost[0]++;
    return sample;
  }

  public static long amount(SplittableRandom random) {
    return 10_000 * random.nextLong(1, 100_000);
  }
}
