package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.IntList;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Turns the trees of a reduced instance back into trees of the one that it came from. Each reduced
 * arc stands for a <em>bundle</em> of earlier arcs, which is one arc or a pair of bundles.
 */
final class Expansion {
  private final int earlierArcs;
  private final IntList pairs = new IntList();
  private int[] ofArc = new int[0];
  private int[] sample = new int[0];
  private int ofRoot = NONE;

  /** An earlier arc's number is also that of the bundle of it alone. */
  Expansion(int earlierArcs) {
    this.earlierArcs = earlierArcs;
  }

  /** Both bundles as one. Either may be {@link Arcs#NONE}, the empty bundle. */
  int join(int a, int b) {
    if (a == NONE || b == NONE) {
      return Math.max(a, b);
    }
    pairs.add(a);
    pairs.add(b);
    return earlierArcs + pairs.size() / 2 - 1;
  }

  /** Sets the bundle of each reduced arc, an earlier arc on its path, and what every tree holds. */
  void assign(int[] bundleOfArc, int[] sampleOfArc, int bundleOfRoot) {
    sample = sampleOfArc;
    ofArc = bundleOfArc;
    ofRoot = bundleOfRoot;
  }

  /** The reduced arcs that run along some of the given earlier ones. They need not form a tree. */
  BitSet reduce(BitSet earlier) {
    BitSet reduced = new BitSet();
    for (int arc = 0; arc < sample.length && !earlier.isEmpty(); arc++) {
      if (earlier.get(sample[arc])) {
        reduced.set(arc);
      }
    }
    return reduced;
  }

  Solution expand(Solution reduced) {
    IntList open = new IntList();
    open.add(ofRoot);
    for (int arc : reduced.arcs) {
      open.add(ofArc[arc]);
    }
    IntStream.Builder found = IntStream.builder();
    while (!open.isEmpty()) {
      int bundle = open.pop();
      if (bundle >= earlierArcs) {
        open.add(pairs.get(2 * (bundle - earlierArcs)));
        open.add(pairs.get(2 * (bundle - earlierArcs) + 1));
      } else if (bundle != NONE) {
        found.add(bundle);
      }
    }
    return new Solution(found.build().toArray(), reduced.value);
  }
}
