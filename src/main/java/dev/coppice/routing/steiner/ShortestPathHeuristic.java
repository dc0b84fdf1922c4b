package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.Work;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A good tree, by the shortest-path heuristic of Takahashi and Matsuyama (1980): join the nearest
 * terminal to the tree, again and again. It uses only the arcs that a dual ascent has brought to
 * zero, which makes it far better than on the whole graph. The tree is then pruned, spanned afresh
 * by Prim's algorithm, extended and pruned again. It takes a few times O(m log m) in practice.
 */
final class ShortestPathHeuristic {
  private static final int MOST_ROUNDS = 2;

  private ShortestPathHeuristic() {}

  /** Returns null if a required node is out of reach. */
  static @Nullable Solution find(Instance instance, DualAscent ascent, Work work) {
    Solution best = extendAndPrune(instance, joinTerminals(instance, ascent, work), work);
    for (int round = 0; best != null && round < MOST_ROUNDS; round++) {
      Solution next = extendAndPrune(instance, spanAfresh(instance, best, work), work);
      if (next == null || next.value <= best.value) {
        break;
      }
      best = next;
    }
    return best;
  }

  private static @Nullable Solution extendAndPrune(Instance instance, int[] arcInto, Work work) {
    work.spend(instance.size());
    Dijkstra.extend(instance.arcs, instance.cost, arcInto);
    return Pruning.prune(instance, arcInto, work);
  }

  private static int[] joinTerminals(Instance instance, DualAscent ascent, Work work) {
    Arcs arcs = instance.arcs;
    long[] cost = new long[arcs.count()];
    Arrays.setAll(cost, arc -> ascent.reducedCost[arc] == 0 ? instance.cost[arc] : CLOSED);
    int[] arcInto = arcs.emptyTree();
    int[] via = new int[arcs.nodes];
    long[] distance = new long[arcs.nodes];
    Arrays.fill(distance, 1, arcs.nodes, Dijkstra.UNREACHED);
    MinHeap heap = new MinHeap();
    heap.add(0, 0);
    while (!heap.isEmpty()) {
      long key = heap.leastKey();
      int v = heap.pop();
      if (key != distance[v]) {
        continue;
      }
      if (instance.isTerminal(v) && arcInto[v] == NONE) {
        for (int u = v; u != 0 && arcInto[u] == NONE; u = arcs.tail(via[u])) {
          arcInto[u] = via[u];
          distance[u] = 0;
          heap.add(0, u);
        }
      } else {
        work.spend(1 + arcs.degree(v));
        Dijkstra.relax(arcs, cost, 0, v, distance, via, heap);
      }
    }
    return arcInto;
  }

  /** Prim's tree on the nodes of a solution. Where arcs are one-way it may not be the cheapest. */
  private static int[] spanAfresh(Instance instance, Solution solution, Work work) {
    Arcs arcs = instance.arcs;
    long[] cheapest = new long[arcs.nodes];
    for (int arc : solution.arcs) {
      cheapest[arcs.head[arc]] = CLOSED;
    }
    int[] arcInto = arcs.emptyTree();
    boolean[] joined = new boolean[arcs.nodes];
    MinHeap heap = new MinHeap();
    heap.add(0, 0);
    while (!heap.isEmpty()) {
      int v = heap.pop();
      if (joined[v]) {
        continue;
      }
      joined[v] = true;
      work.spend(1 + arcs.degree(v));
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        int arc = arcs.out[i];
        int next = arcs.head[arc];
        if (!joined[next] && instance.cost[arc] < cheapest[next]) {
          cheapest[next] = instance.cost[arc];
          arcInto[next] = arc;
          heap.add(cheapest[next], next);
        }
      }
    }
    return arcInto;
  }
}
