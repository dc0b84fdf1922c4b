package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.NONE;

import java.util.function.IntPredicate;

/** Dijkstra's shortest paths from or to a set of nodes, in O(m log m). */
public final class Dijkstra {
  /** The distance of a node that no open path leads to. */
  public static final long UNREACHED = Long.MAX_VALUE;

  private Dijkstra() {}

  /** Adds to a tree every node that it can reach, each by its shortest path from the tree. */
  public static void extend(Arcs arcs, long[] cost, int[] arcInto) {
    run(arcs, cost, 0, v -> v == 0 || arcInto[v] != NONE, arcInto);
  }

  public static long[] fromRoot(Arcs arcs, long[] cost) {
    return run(arcs, cost, 0, v -> v == 0, new int[arcs.nodes]);
  }

  static long[] toNearest(Arcs arcs, long[] cost, IntPredicate isTarget) {
    return run(arcs, cost, 1, isTarget, new int[arcs.nodes]);
  }

  /** With {@code flip} 1, arcs are followed backwards. */
  private static long[] run(Arcs arcs, long[] cost, int flip, IntPredicate isStart, int[] via) {
    long[] distance = new long[arcs.nodes];
    for (int v = 0; v < arcs.nodes; v++) {
      distance[v] = isStart.test(v) ? 0 : UNREACHED;
    }
    MinHeap heap = new MinHeap();
    for (int v = 0; v < arcs.nodes; v++) {
      if (distance[v] == 0) {
        relax(arcs, cost, flip, v, distance, via, heap);
      }
    }
    while (!heap.isEmpty()) {
      long key = heap.leastKey();
      int v = heap.pop();
      if (key == distance[v]) {
        relax(arcs, cost, flip, v, distance, via, heap);
      }
    }
    return distance;
  }

  /** Shortens the paths to a node's neighbours. A closed arc is too long to shorten any. */
  static void relax(
      Arcs arcs, long[] cost, int flip, int v, long[] distance, int[] via, MinHeap heap) {
    for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
      int arc = arcs.out[i];
      int next = arcs.head[arc];
      if (cost[arc ^ flip] < distance[next] - distance[v]) {
        distance[next] = distance[v] + cost[arc ^ flip];
        via[next] = arc;
        heap.add(distance[next], next);
      }
    }
  }
}
