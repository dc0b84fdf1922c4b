package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Work;
import java.util.Arrays;
import java.util.BitSet;

/**
 * An upper bound on the value of every tree, by Wong's dual ascent (1984) as extended to prizes by
 * Leitner, Ljubić, Luipersbeck and Sinnl, "A dual ascent-based branch-and-bound framework for the
 * prize-collecting Steiner tree and related problems" (2018).
 *
 * <p>Take a set that holds a terminal but not the root. A tree either enters the set or forgoes the
 * prize, so an amount can be taken off every entering arc and off the prize, and the bound falls by
 * as much. The set used is all that reaches the terminal over arcs with nothing left. Afterwards a
 * tree's value is at most the bound, less the reduced costs of its arcs, less the remaining prizes
 * of the nodes that it leaves out. That holds whenever the ascent is stopped.
 *
 * <p>The terminal with the fewest entering arcs goes next, until it has half as many again as the
 * runner-up. One turn is a backward run of Dijkstra's algorithm whose reductions are written once,
 * at its end. The worst case is O(nm log m); street graphs take some tens of passes over the arcs.
 */
final class DualAscent {
  /** The bound of an instance that has no tree. */
  static final long INFEASIBLE = Long.MIN_VALUE;

  /** A set that the guiding tree enters twice waits until those that it enters once are done. */
  private static final long GUIDE_PENALTY = 1L << 24;

  /**
   * So many nodes of a set count as one entering arc, or a long road would never yield its turn.
   */
  private static final int NODES_PER_ARC = 8;

  final long[] reducedCost;
  final long[] remainingPrize;
  long bound;

  private final Instance instance;
  private final Arcs arcs;
  private final Work work;
  private final BitSet guide;

  /** Terminals that wait for a turn, by the number of arcs that entered their set. */
  private final MinHeap queue = new MinHeap();

  private final boolean[] queued;
  private final boolean[] reachedFromRoot;

  /**
   * A terminal whose set holds a queued one waits on that one, in a linked list, as it will be
   * connected with it unless the other's prize runs out.
   */
  private final int[] firstWaiting;

  private final int[] lastWaiting;
  private final int[] nextWaiting;

  // The turn in progress. A node is in the set if its mark is the turn, and next to it if negated.
  private final int[] mark;
  private final long[] joinsAt;
  private final int[] via;
  private final int[] members;
  private final MinHeap nearby = new MinHeap();
  private final IntList joining = new IntList();
  private int turn;
  private int size;
  private long raised;
  private int entering;
  private int guideEntering;

  /**
   * Runs the ascent until it ends or the work is spent.
   *
   * @param guide the arcs of a good tree, or none. They lead to another bound, often a better.
   */
  DualAscent(Instance instance, BitSet guide, Work work) {
    this.instance = instance;
    this.guide = guide;
    this.work = work;
    arcs = instance.arcs;
    int n = arcs.nodes;
    reducedCost = instance.cost.clone();
    remainingPrize = instance.prize.clone();
    queued = new boolean[n];
    reachedFromRoot = new boolean[n];
    firstWaiting = arcs.emptyTree();
    lastWaiting = new int[n];
    nextWaiting = new int[n];
    mark = new int[n];
    joinsAt = new long[n];
    via = new int[n];
    members = new int[n];
    bound = instance.constant + Arrays.stream(instance.prize).sum();
    markReached(0);
    for (int v = 1; v < n; v++) {
      if (instance.isTerminal(v)) {
        enqueue(v, arcs.degree(v));
      }
    }
    work.spend(instance.size());
    while (!queue.isEmpty() && bound != INFEASIBLE && !work.isSpent()) {
      int terminal = queue.pop();
      queued[terminal] = false;
      if (!reachedFromRoot[terminal]) {
        takeTurn(terminal);
      }
    }
  }

  private void enqueue(int terminal, long priority) {
    queued[terminal] = true;
    queue.add(priority, terminal);
  }

  private long priority() {
    return entering + size / NODES_PER_ARC + Math.max(0, guideEntering - 1) * GUIDE_PENALTY;
  }

  private void takeTurn(int first) {
    turn++;
    size = 0;
    raised = 0;
    entering = 0;
    guideEntering = 0;
    nearby.clear();
    long rival = queue.isEmpty() ? Long.MAX_VALUE / 2 : queue.leastKey();
    long mostEntering = rival + (rival % GUIDE_PENALTY) / 2 + 2;
    int terminal = first;
    int met = join(terminal);
    while (met == NONE) {
      if (priority() > mostEntering) {
        enqueue(terminal, priority());
        break;
      }
      long step = entering == 0 ? CLOSED : nearby.leastKey() - raised;
      if (instance.required[terminal] && entering == 0) {
        bound = INFEASIBLE;
        return;
      }
      if (instance.required[terminal] || step < remainingPrize[terminal]) {
        raise(terminal, step);
        int next = nearby.pop();
        met = mark[next] == turn ? NONE : join(next);
      } else {
        raise(terminal, remainingPrize[terminal]);
        terminal = successor(terminal);
        if (terminal == NONE) {
          break;
        }
        met = mark[terminal] == turn ? NONE : join(terminal);
      }
    }
    lowerArcs();
    if (met != NONE && reachedFromRoot[met]) {
      markReached(met == terminal ? met : arcs.head[via[met]]);
    } else if (met != NONE) {
      nextWaiting[terminal] = NONE;
      addWaiting(met, terminal, terminal);
      addWaiting(met, firstWaiting[terminal], lastWaiting[terminal]);
      firstWaiting[terminal] = NONE;
    }
  }

  private void raise(int terminal, long amount) {
    raised += amount;
    bound -= amount;
    if (!instance.required[terminal]) {
      remainingPrize[terminal] -= amount;
    }
  }

  /**
   * Adds a node to the set, and all that reaches it at no cost. Stops at a node that the root
   * reaches or that is queued, and returns it.
   */
  private int join(int start) {
    joining.clear();
    joining.add(start);
    for (int at = 0; at < joining.size(); at++) {
      int v = joining.get(at);
      if (reachedFromRoot[v] || queued[v]) {
        return v;
      }
      mark[v] = turn;
      joinsAt[v] = raised;
      members[size++] = v;
      work.spend(1 + arcs.degree(v));
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        int out = arcs.out[i];
        int u = arcs.head[out];
        long cost = reducedCost[out ^ 1];
        if (mark[u] == turn) {
          if (reducedCost[out] != CLOSED) {
            entering--;
            guideEntering -= guide.get(out) ? 1 : 0;
          }
        } else if (cost != CLOSED) {
          entering++;
          guideEntering += guide.get(out ^ 1) ? 1 : 0;
          if (mark[u] != -turn || raised + cost < joinsAt[u]) {
            mark[u] = -turn;
            joinsAt[u] = raised + cost;
            via[u] = out ^ 1;
            if (cost == 0) {
              joining.add(u);
            } else {
              nearby.add(raised + cost, u);
            }
          }
        }
      }
    }
    return NONE;
  }

  /** Takes off each arc what was raised while it entered the set. */
  private void lowerArcs() {
    for (int at = 0; at < size && joinsAt[members[at]] < raised; at++) {
      int v = members[at];
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        int in = arcs.out[i] ^ 1;
        int u = arcs.head[in ^ 1];
        long lowered = (mark[u] == turn ? joinsAt[u] : raised) - joinsAt[v];
        if (lowered > 0 && reducedCost[in] != CLOSED) {
          reducedCost[in] -= lowered;
        }
      }
    }
  }

  /**
   * Chooses which of the terminals that waited on a spent one carries the turn on. One inside the
   * set has the same set, so the others can wait on it. If there is none, they are queued again.
   */
  private int successor(int spent) {
    int first = firstWaiting[spent];
    firstWaiting[spent] = NONE;
    for (int before = NONE, v = first; v != NONE; before = v, v = nextWaiting[v]) {
      work.spend(1);
      if (mark[v] == turn) {
        int after = nextWaiting[v];
        addWaiting(v, after, lastWaiting[spent]);
        if (before != NONE) {
          nextWaiting[before] = NONE;
          addWaiting(v, first, before);
        }
        return v;
      }
    }
    for (int v = first == NONE ? NONE : nextWaiting[first]; v != NONE; v = nextWaiting[v]) {
      enqueue(v, priority());
    }
    return first;
  }

  private void addWaiting(int terminal, int first, int last) {
    if (first == NONE) {
      return;
    }
    if (firstWaiting[terminal] == NONE) {
      firstWaiting[terminal] = first;
    } else {
      nextWaiting[lastWaiting[terminal]] = first;
    }
    lastWaiting[terminal] = last;
  }

  /** Marks all that a node reaches at no cost. */
  private void markReached(int start) {
    joining.clear();
    joining.add(start);
    reachedFromRoot[start] = true;
    while (!joining.isEmpty()) {
      int v = joining.pop();
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        int next = arcs.head[arcs.out[i]];
        if (reducedCost[arcs.out[i]] == 0 && !reachedFromRoot[next]) {
          reachedFromRoot[next] = true;
          joining.add(next);
        }
      }
    }
  }
}
