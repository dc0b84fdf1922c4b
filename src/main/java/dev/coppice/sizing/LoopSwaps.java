package dev.coppice.sizing;

import static dev.coppice.sizing.SizedGraph.NONE;
import static dev.coppice.sizing.Surpluses.IMPOSSIBLE;

import dev.coppice.network.Pin;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Improves the routes of a plan for the same customers, by simulated annealing.
 *
 * <p>A link outside the tree closes a loop. A swap takes it in, and cuts another link of that loop,
 * so that what hung by the cut link is fed from the other side. Only the flows around the loop
 * change, so a swap is priced exactly, sizes and all, in time linear in the loop's length.
 */
final class LoopSwaps {
  private final SizedGraph graph;
  private final Flows flows;
  private final Surpluses surpluses;
  private final SplittableRandom random;
  private final int[] link;
  private final int[] parent;
  private final int[] spareLinks;

  /** The nodes that must stay built. Any other is built only while it leads to one of them. */
  private final boolean[] isWanted;

  /** For each node: the flow of its link, the wanted nodes at or beneath it, and their surplus. */
  private final long[] flow;

  private final int[] wanted;
  private final long[] surplus;

  /**
   * The two sides of the present loop, each from an end of the spare link up to where they meet.
   */
  private final int[][] sides;

  private final int[] lengths = new int[2];
  private final long[] visit;
  private long visits;
  private long steps;

  LoopSwaps(
      SizedGraph graph, Flows flows, Surpluses surpluses, SizedPlan plan, SplittableRandom random) {
    this.graph = graph;
    this.flows = flows;
    this.surpluses = surpluses;
    this.random = random;
    RootedTree tree = plan.tree;
    link = tree.link.clone();
    parent = tree.parent.clone();
    spareLinks = spareLinks(graph, tree);
    isWanted = new boolean[link.length];
    flow = new long[link.length];
    wanted = new int[link.length];
    surplus = new long[link.length];
    visit = new long[link.length];
    sides = new int[2][link.length];
    for (int at = tree.order.length - 1; at > 0; at--) {
      int v = tree.order[at];
      if (plan.contains(v)) {
        boolean isHeld = graph.pin(link[v]) == Pin.REQUIRED;
        isWanted[parent[v]] |= isHeld;
        isWanted[v] |=
            isHeld
                || graph.nodePin[v] == Pin.REQUIRED
                || flows.of(v) > 0
                || graph.nodeProfit[v] > 0;
        set(v, flow[v] + flows.of(v), wanted[v] + (isWanted[v] ? 1 : 0));
        flow[parent[v]] += flow[v];
        wanted[parent[v]] += wanted[v];
      }
    }
  }

  /** The links that a plan could use, but the tree does not. */
  static int[] spareLinks(SizedGraph graph, RootedTree tree) {
    boolean[] isOpen = new boolean[graph.nodes()];
    for (int v : tree.order) {
      isOpen[v] = v == graph.root || (isOpen[tree.parent[v]] && graph.isAllowed(tree.link[v]));
    }
    return IntStream.range(0, graph.links)
        .filter(
            link -> {
              int a = graph.end(link, 0);
              int b = graph.end(link, 1);
              return a != b
                  && isOpen[a]
                  && isOpen[b]
                  && graph.isAllowed(link)
                  && tree.link[a] != link
                  && tree.link[b] != link;
            })
        .toArray();
  }

  /**
   * Tries swaps for so many steps while it cools, and returns the tree.
   *
   * @param heat the loss that is readily accepted at first, in mean costs of a built link
   */
  RootedTree anneal(long allowedSteps, double heat) {
    double meanCost =
        IntStream.range(0, link.length)
            .filter(v -> wanted[v] > 0 && link[v] != NONE)
            .mapToDouble(v -> Math.abs((double) (surplus[v] - surpluses.ofNode(v))))
            .average()
            .orElse(0);
    while (steps < allowedSteps && spareLinks.length > 0) {
      double left = Math.max(0, 1 - 1.2 * (double) steps / (double) allowedSteps);
      tryLoop(random.nextInt(spareLinks.length), heat * meanCost * left * left);
    }
    return new RootedTree(graph, link);
  }

  private void tryLoop(int spare, double temperature) {
    int added = spareLinks[spare];
    steps++;
    findLoop(graph.end(added, 0), graph.end(added, 1));
    for (int attempt = 0; attempt < 4; attempt++) {
      int side = random.nextInt(2);
      double where = random.nextDouble();
      // Cuts near the new link move less, and are accepted more often.
      int cut = (int) (where * where * lengths[side]);
      if (lengths[side] > 0 && canCut(sides[side][cut]) && !passesDeadEnd(added, side, cut)) {
        long gain = gain(added, side, cut);
        if (gain != IMPOSSIBLE
            && (gain > 0 || (double) gain > temperature * StrictMath.log(random.nextDouble()))) {
          spareLinks[spare] = link[sides[side][cut]];
          swap(added, side, cut);
          return;
        }
      }
    }
  }

  private boolean canCut(int node) {
    return wanted[node] > 0
        && graph.pin(link[node]) != Pin.REQUIRED
        && !graph.sourceLinks.get(link[node]);
  }

  private boolean passesDeadEnd(int added, int side, int cut) {
    int near = sides[side][0];
    return graph.deadEnds.get(graph.opposite(added, near)) || (cut > 0 && graph.deadEnds.get(near));
  }

  /** Climbs from both ends in turn, until one meets the other's trail. */
  private void findLoop(int a, int b) {
    visits++;
    int[] at = {a, b};
    lengths[0] = 0;
    lengths[1] = 0;
    for (int side = 0; ; side ^= 1) {
      int v = at[side];
      if (v == NONE) {
        continue;
      }
      steps++;
      if (visit[v] == visits) {
        int other = side ^ 1;
        do {
          lengths[other]--;
        } while (sides[other][lengths[other]] != v);
        return;
      }
      visit[v] = visits;
      sides[side][lengths[side]++] = v;
      at[side] = parent[v];
    }
  }

  private long gain(int added, int side, int cut) {
    int[] near = sides[side];
    int[] far = sides[side ^ 1];
    long moved = flow[near[cut]];
    int movedWanted = wanted[near[cut]];
    steps += lengths[0] + lengths[1];
    long gain = 0;
    for (int i = 0; i < lengths[0] + lengths[1]; i++) {
      int v = i < lengths[side] ? near[i] : far[i - lengths[side]];
      long after;
      if (i == 0) {
        after = surplusOf(v, added, moved, movedWanted);
      } else if (i <= cut) {
        int below = near[i - 1];
        after = surplusOf(v, link[below], moved - flow[below], movedWanted - wanted[below]);
      } else if (i < lengths[side]) {
        after = surplusOf(v, link[v], flow[v] - moved, wanted[v] - movedWanted);
      } else {
        after = surplusOf(v, link[v], flow[v] + moved, wanted[v] + movedWanted);
      }
      if (after == IMPOSSIBLE) {
        return IMPOSSIBLE;
      }
      gain += after - surplus[v];
    }
    return gain;
  }

  private void swap(int added, int side, int cut) {
    int[] near = sides[side];
    long moved = flow[near[cut]];
    int movedWanted = wanted[near[cut]];
    for (int i = 0; i < lengths[side ^ 1]; i++) {
      int v = sides[side ^ 1][i];
      set(v, flow[v] + moved, wanted[v] + movedWanted);
    }
    for (int i = lengths[side] - 1; i > cut; i--) {
      set(near[i], flow[near[i]] - moved, wanted[near[i]] - movedWanted);
    }
    for (int i = cut; i > 0; i--) {
      int below = near[i - 1];
      link[near[i]] = link[below];
      parent[near[i]] = below;
      set(near[i], moved - flow[below], movedWanted - wanted[below]);
    }
    link[near[0]] = added;
    parent[near[0]] = graph.opposite(added, near[0]);
    set(near[0], moved, movedWanted);
  }

  private void set(int v, long newFlow, int newWanted) {
    flow[v] = newFlow;
    wanted[v] = newWanted;
    surplus[v] = surplusOf(v, link[v], newFlow, newWanted);
  }

  /** Of a node and its link. A route through a customer who is not wanted would add a load. */
  private long surplusOf(int v, int by, long carried, int wantedBeneath) {
    if (wantedBeneath == 0) {
      return 0;
    }
    long ofLink = surpluses.ofLink(by, flows.smallestSize(carried));
    return ofLink == IMPOSSIBLE
            || (!isWanted[v] && flows.of(v) > 0)
            || flows.designLoad(carried) > graph.supply[v]
        ? IMPOSSIBLE
        : ofLink + surpluses.ofNode(v);
  }
}
