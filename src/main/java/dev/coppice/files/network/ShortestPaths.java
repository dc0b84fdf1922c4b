package dev.coppice.files.network;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's shortest-path forest, in O(m log m). Of equally cheap paths it takes the one with the
 * fewest links, then the parent whose id sorts first, then the link with more profit, so that the
 * order of rows decides nothing. On a tree it simply orients the links.
 */
final class ShortestPaths {
  private final List<Link> links;

  /** Adjacency as linked lists of link ends: end 2i is the a of link i, and 2i + 1 its b. */
  private final int[] firstEnd;

  private final int[] nextEnd;
  private final int[] depths;
  private final @Nullable Link[] arrivals;

  private record Step(long distance, int depth, ParsedNode from, Link link)
      implements Comparable<Step> {
    @Override
    public int compareTo(Step other) {
      int order = Long.compare(distance, other.distance);
      order = order != 0 ? order : Integer.compare(depth, other.depth);
      order = order != 0 ? order : Text.ORDER.compare(from.id, other.from.id);
      order = order != 0 ? order : other.link.profit().compareTo(link.profit());
      return order != 0 ? order : other.link.pin().compareTo(link.pin());
    }
  }

  ShortestPaths(int nodes, List<Link> links) {
    this.links = links;
    firstEnd = new int[nodes];
    nextEnd = new int[2 * links.size()];
    depths = new int[nodes];
    arrivals = new Link[nodes];
    Arrays.fill(firstEnd, -1);
    Arrays.fill(depths, -1);
    for (int end = 0; end < nextEnd.length; end++) {
      Link link = links.get(end / 2);
      int node = (end % 2 == 0 ? link.a() : link.b()).index;
      nextEnd[end] = firstEnd[node];
      firstEnd[node] = end;
    }
  }

  /** Sets the parent of all that the source reaches, and lists them, the source first. */
  List<ParsedNode> growFrom(ParsedNode source) {
    List<ParsedNode> reached = new ArrayList<>(List.of(source));
    PriorityQueue<Step> steps = new PriorityQueue<>();
    depths[source.index] = 0;
    leave(source, 0, steps);
    while (!steps.isEmpty()) {
      Step step = steps.remove();
      ParsedNode node = step.link().opposite(step.from());
      if (!isReached(node)) {
        depths[node.index] = step.depth();
        arrivals[node.index] = step.link();
        node.parent = step.from();
        reached.add(node);
        leave(node, step.distance(), steps);
      }
    }
    return reached;
  }

  boolean isReached(ParsedNode node) {
    return depths[node.index] >= 0;
  }

  /** The link from a node's parent. */
  @Nullable Link arrival(ParsedNode node) {
    return arrivals[node.index];
  }

  /** The ids on the forest's path between the ends of a link, in order. */
  List<String> pathBetween(Link link) {
    List<String> up = new ArrayList<>();
    List<String> down = new ArrayList<>();
    ParsedNode a = link.a();
    ParsedNode b = link.b();
    while (!a.equals(b)) {
      if (depths[a.index] >= depths[b.index]) {
        up.add(a.id);
        a = Objects.requireNonNull(a.parent);
      } else {
        down.add(b.id);
        b = Objects.requireNonNull(b.parent);
      }
    }
    up.add(a.id);
    Collections.reverse(down);
    up.addAll(down);
    return up;
  }

  private void leave(ParsedNode node, long distance, PriorityQueue<Step> steps) {
    for (int end = firstEnd[node.index]; end >= 0; end = nextEnd[end]) {
      Link link = links.get(end / 2);
      if (!isReached(link.opposite(node))) {
        // A path this dear is refused later, by the limit on the total cost.
        long further = distance + Math.min(link.cost(), Long.MAX_VALUE - distance);
        steps.add(new Step(further, depths[node.index] + 1, node, link));
      }
    }
  }
}
