package dev.coppice.routing;

import dev.coppice.solver.Algorithm;
import dev.coppice.solver.Decision;
import dev.coppice.solver.Pins;
import dev.coppice.solver.Rate;
import dev.coppice.solver.Tree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Builds the tree that routes describe, as a reader of files does, and solves it exactly. */
final class RoutedTree {
  final int[] parentLink;
  final int[] parent;
  final int[] ownNodeFrom;

  /** Each node's place in the tree, or -1. */
  final int[] place;

  private final List<long[]> rows = new ArrayList<>();

  RoutedTree(Graph graph, Routes routes) {
    this(
        graph,
        IntStream.range(0, graph.nodes()).map(routes::parentLink).toArray(),
        IntStream.range(0, graph.links).map(routes::ownNodeFrom).toArray());
  }

  RoutedTree(Graph graph, int[] parentLink, int[] ownNodeFrom) {
    this.parentLink = parentLink;
    this.ownNodeFrom = ownNodeFrom;
    parent = new int[graph.nodes()];
    Arrays.setAll(parent, v -> parentLink[v] < 0 ? -1 : graph.opposite(parentLink[v], v));
    place = new int[graph.nodes()];
    Arrays.fill(place, -1);
    int root = graph.root;
    place[root] = add(-1, graph.nodeProfit[root], graph.nodeCost[root], graph.nodePin[root]);
    int[] linkPlace = new int[graph.links];
    for (int before = 0; before < rows.size(); ) {
      before = rows.size();
      for (int link = 0; link < graph.links; link++) {
        if (ownNodeFrom[link] >= 0 && place[ownNodeFrom[link]] >= 0 && linkPlace[link] == 0) {
          linkPlace[link] =
              add(
                  place[ownNodeFrom[link]],
                  graph.linkProfit[link],
                  graph.linkCost[link],
                  graph.linkPin[link]);
        }
      }
      for (int v = 0; v < place.length; v++) {
        int link = parentLink[v];
        if (link < 0 || place[v] >= 0) {
          continue;
        }
        if (linkPlace[link] > 0) {
          place[v] = add(linkPlace[link], graph.nodeProfit[v], graph.nodeCost[v], graph.nodePin[v]);
        } else if (ownNodeFrom[link] < 0 && place[parent[v]] >= 0) {
          place[v] =
              add(
                  place[parent[v]],
                  graph.nodeProfit[v] + graph.linkProfit[link],
                  graph.nodeCost[v] + graph.linkCost[link],
                  graph.nodePin[v] | graph.linkPin[link]);
        }
      }
    }
  }

  /** The totals of the best plan. It throws if the pins clash. */
  Rate solve(Rate hurdle) {
    Tree tree = tree();
    return (hurdle == null ? Algorithm.AUTO.solve(tree) : Decision.hurdle(tree, hurdle)).totals();
  }

  Tree tree() {
    return new Tree(parents(), column(1), column(2)).pinned(pins());
  }

  boolean isBeneathForbidden(int node) {
    return Pins.spread(parents(), pins())[place[node]] == Pins.FORBIDDEN;
  }

  int changesFrom(RoutedTree other) {
    return (int)
        IntStream.range(0, parent.length).filter(v -> parent[v] != other.parent[v]).count();
  }

  private int add(int above, long profit, long cost, int pin) {
    rows.add(new long[] {above, profit, cost, pin});
    return rows.size() - 1;
  }

  private long[] column(int index) {
    return rows.stream().mapToLong(row -> row[index]).toArray();
  }

  private int[] parents() {
    return rows.stream().mapToInt(row -> (int) row[0]).toArray();
  }

  private byte[] pins() {
    byte[] pins = new byte[rows.size()];
    for (int i = 0; i < pins.length; i++) {
      pins[i] = (byte) rows.get(i)[3];
    }
    return pins;
  }
}
