package dev.coppice.routing.steiner;

import static dev.coppice.routing.steiner.Arcs.CLOSED;
import static dev.coppice.routing.steiner.Arcs.NONE;

import dev.coppice.solver.IntList;
import dev.coppice.solver.Work;
import java.util.Arrays;

/**
 * The choices around one node of a tree, as a small instance of their own.
 *
 * <p>Taking the window's nodes out breaks the tree into pieces. The piece with the root becomes the
 * root, and each other piece one required node. A piece may be entered at any of its nodes, for the
 * arc's cost plus that of reversing the path from there to the piece's top.
 */
final class Window {
  private final Instance whole;
  private final Arcs arcs;
  private final int[] arcInto;
  private final Work work;

  /** The node of the small instance that a node is or belongs to, valid if its mark is current. */
  private final int[] local;

  private final int[] mark;
  private final long[] reversal;
  private final IntList path = new IntList();
  private int current;

  /**
   * The window's nodes, nearest to the centre first. Node i here is i + 1 in the small instance.
   */
  private final IntList members = new IntList();

  /** The top node of each piece but the root's. They are numbered after the members. */
  private final IntList tops = new IntList();

  /** For each edge of the small instance, the whole one's arc in the direction of its first. */
  private final IntList edges = new IntList();

  /** Edits the tree, which is given as the arc into each node, in place. */
  Window(Instance whole, int[] arcInto, Work work) {
    this.whole = whole;
    this.arcInto = arcInto;
    this.work = work;
    arcs = whole.arcs;
    local = new int[arcs.nodes];
    mark = new int[arcs.nodes];
    reversal = new long[arcs.nodes];
  }

  /** Moves the window to the nodes nearest to a centre, until they have about so many arcs. */
  IntList moveTo(int centre, int mostArcs) {
    current++;
    members.clear();
    tops.clear();
    edges.clear();
    place(0, 0, CLOSED);
    int total = admit(centre);
    for (int at = 0; at < members.size() && total < mostArcs; at++) {
      int v = members.get(at);
      for (int i = arcs.first[v]; i < arcs.first[v + 1] && total < mostArcs; i++) {
        int arc = arcs.out[i];
        if (mark[arcs.head[arc]] != current && isLive(arc)) {
          total += admit(arcs.head[arc]);
        }
      }
    }
    work.spend(3L * total);
    return members;
  }

  /** The window's instance. The tree as it stands has the value 0 in it. */
  Instance instance() {
    long standing = 0;
    for (int at = 0; at < members.size(); at++) {
      int v = members.get(at);
      standing += arcInto[v] == NONE ? 0 : whole.prize[v] - whole.cost[arcInto[v]];
      for (int i = arcs.first[v]; i < arcs.first[v + 1]; i++) {
        int arc = arcs.out[i];
        int u = arcs.head[arc];
        if (isMember(u) ? u < v : u == 0 || arcInto[u] != NONE) {
          locate(u);
          edges.add(arc);
        }
      }
    }
    for (int at = 0; at < tops.size(); at++) {
      standing -= whole.cost[arcInto[tops.get(at)]];
    }
    int[] head = new int[2 * edges.size()];
    long[] cost = new long[head.length];
    for (int small = 0; small < head.length; small++) {
      int arc = wholeArc(small);
      long turning = reversal[arcs.head[arc]];
      head[small] = local[arcs.head[arc]];
      cost[small] =
          whole.cost[arc] == CLOSED || turning == CLOSED ? CLOSED : whole.cost[arc] + turning;
    }
    int nodes = 1 + members.size() + tops.size();
    long[] prize = new long[nodes];
    boolean[] required = new boolean[nodes];
    Arrays.fill(required, true);
    for (int at = 0; at < members.size(); at++) {
      prize[at + 1] = whole.prize[members.get(at)];
      required[at + 1] = whole.required[members.get(at)];
    }
    return new Instance(new Arcs(nodes, head), cost, prize, required, -standing);
  }

  /** Puts a tree of the window's instance in the place of what the whole tree has there. */
  void adopt(Solution solution) {
    for (int at = 0; at < members.size(); at++) {
      arcInto[members.get(at)] = NONE;
    }
    for (int at = 0; at < tops.size(); at++) {
      arcInto[tops.get(at)] = NONE;
    }
    for (int small : solution.arcs) {
      int arc = wholeArc(small);
      while (true) {
        int before = arcInto[arcs.head[arc]];
        arcInto[arcs.head[arc]] = arc;
        if (before == NONE) {
          break;
        }
        arc = before ^ 1;
      }
    }
  }

  private int wholeArc(int small) {
    return edges.get(small >> 1) ^ (small & 1);
  }

  private boolean isLive(int arc) {
    return whole.cost[arc] != CLOSED || whole.cost[arc ^ 1] != CLOSED;
  }

  private boolean isMember(int v) {
    return mark[v] == current && local[v] > 0 && local[v] <= members.size();
  }

  private int admit(int v) {
    members.add(v);
    place(v, members.size(), 0);
    return arcs.degree(v);
  }

  private void place(int v, int node, long turning) {
    mark[v] = current;
    local[v] = node;
    reversal[v] = turning;
  }

  /** Finds the piece of a node of the tree, and the cost of entering the piece there. */
  private void locate(int node) {
    for (int v = node; mark[v] != current; v = arcs.tail(arcInto[v])) {
      path.add(v);
    }
    work.spend(path.size());
    while (!path.isEmpty()) {
      int v = path.pop();
      int arc = arcInto[v];
      int parent = arcs.tail(arc);
      if (isMember(parent)) {
        tops.add(v);
        place(v, members.size() + tops.size(), 0);
      } else if (reversal[parent] == CLOSED || whole.cost[arc ^ 1] == CLOSED) {
        place(v, local[parent], CLOSED);
      } else {
        place(v, local[parent], reversal[parent] + whole.cost[arc ^ 1] - whole.cost[arc]);
      }
    }
  }
}
