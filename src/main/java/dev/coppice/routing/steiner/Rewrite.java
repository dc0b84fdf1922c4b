package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A copy of an instance that reductions edit, and that then becomes a smaller instance. */
final class Rewrite {
  final int nodes;
  final int[] first;
  final int[] out;
  final int[] head;
  final long[] cost;
  final long[] prize;
  final boolean[] required;
  final Expansion expansion;

  /** What each arc stands for, and what comes with each node. See {@link Expansion}. */
  final int[] arcBundle;

  final int[] nodeBundle;
  private long constant;

  /** Contracted nodes form groups: a union-find forest, and a circular list of each group. */
  private final int[] absorbedBy;

  private final int[] nextMember;

  Rewrite(Instance instance) {
    Arcs arcs = instance.arcs;
    nodes = arcs.nodes;
    first = arcs.first;
    out = arcs.out.clone();
    head = arcs.head.clone();
    cost = instance.cost.clone();
    prize = instance.prize.clone();
    required = instance.required.clone();
    constant = instance.constant;
    expansion = new Expansion(head.length);
    arcBundle = new int[head.length];
    Arrays.setAll(arcBundle, arc -> arc);
    nodeBundle = arcs.emptyTree();
    absorbedBy = new int[nodes];
    Arrays.setAll(absorbedBy, v -> v);
    nextMember = absorbedBy.clone();
  }

  /** Whether an edge is open in either direction. */
  boolean isLive(int arc) {
    return cost[arc] != CLOSED || cost[arc ^ 1] != CLOSED;
  }

  void closeEdge(int arc) {
    cost[arc] = CLOSED;
    cost[arc ^ 1] = CLOSED;
  }

  /** Whether a best tree that holds an open arc's tail can hold its head too. */
  boolean pays(int arc) {
    return cost[arc] != CLOSED && (required[head[arc]] || prize[head[arc]] >= cost[arc]);
  }

  /** The node that stands for this one's group. */
  int group(int node) {
    int v = node;
    while (absorbedBy[v] != v) {
      absorbedBy[v] = absorbedBy[absorbedBy[v]];
      v = absorbedBy[v];
    }
    return v;
  }

  /** Makes an arc's head, which stands for its group, part of the tail's group. */
  void contract(int arc) {
    int v = head[arc];
    int u = group(head[arc ^ 1]);
    if (required[v]) {
      required[u] = true;
      constant += prize[v] - cost[arc];
    } else {
      prize[u] += prize[v] - cost[arc];
    }
    nodeBundle[u] = expansion.join(nodeBundle[u], expansion.join(arcBundle[arc], nodeBundle[v]));
    closeEdge(arc);
    absorbedBy[v] = u;
    int after = nextMember[u];
    nextMember[u] = nextMember[v];
    nextMember[v] = after;
  }

  /**
   * The instance that is left: what the root reaches, numbered breadth first, with the cheapest of
   * parallel arcs. Null if a required node is out of reach.
   */
  @Nullable Instance finish() {
    int[] number = new int[nodes];
    Arrays.fill(number, 1, nodes, NONE);
    int[] order = new int[nodes];
    int count = 1;
    int mostArcs = 0;
    for (int at = 0; at < count; at++) {
      int member = order[at];
      do {
        for (int i = first[member]; i < first[member + 1]; i++) {
          int arc = out[i];
          if (head[arc ^ 1] == member && isLive(arc)) {
            mostArcs++;
            int next = group(head[arc]);
            if (cost[arc] != CLOSED && number[next] == NONE) {
              number[next] = count;
              order[count++] = next;
            }
          }
        }
        member = nextMember[member];
      } while (member != order[at]);
    }
    for (int v = 1; v < nodes; v++) {
      if (required[v] && number[group(v)] == NONE) {
        return null;
      }
    }
    return renumbered(Arrays.copyOf(order, count), number, mostArcs);
  }

  private Instance renumbered(int[] order, int[] number, int mostArcs) {
    int[] newHead = new int[mostArcs];
    long[] newCost = new long[mostArcs];
    int[] bundle = new int[mostArcs];
    int[] sample = new int[mostArcs];
    Arrays.fill(newCost, CLOSED);
    long[] newPrize = new long[order.length];
    boolean[] newRequired = new boolean[order.length];
    int[] lastArcTo = new int[order.length];
    Arrays.fill(lastArcTo, NONE);
    int count = 0;
    for (int v = 0; v < order.length; v++) {
      newPrize[v] = prize[order[v]];
      newRequired[v] = required[order[v]];
      int firstOwn = count;
      int member = order[v];
      do {
        for (int i = first[member]; i < first[member + 1]; i++) {
          int arc = out[i];
          int u = head[arc ^ 1] == member && isLive(arc) ? number[group(head[arc])] : NONE;
          if (u == NONE || u >= v) {
            continue;
          }
          if (lastArcTo[u] < firstOwn) {
            lastArcTo[u] = count;
            newHead[count++] = u;
            newHead[count++] = v;
          }
          for (int flip = 0; flip < 2; flip++) {
            int kept = lastArcTo[u] ^ flip;
            if (cost[arc ^ flip] < newCost[kept]) {
              newCost[kept] = cost[arc ^ flip];
              sample[kept] = arc ^ flip;
              bundle[kept] =
                  expansion.join(arcBundle[arc ^ flip], nodeBundle[order[newHead[kept]]]);
            }
          }
        }
        member = nextMember[member];
      } while (member != order[v]);
    }
    expansion.assign(Arrays.copyOf(bundle, count), Arrays.copyOf(sample, count), nodeBundle[0]);
    Arcs arcs = new Arcs(order.length, Arrays.copyOf(newHead, count));
    return new Instance(arcs, Arrays.copyOf(newCost, count), newPrize, newRequired, constant);
  }
}
