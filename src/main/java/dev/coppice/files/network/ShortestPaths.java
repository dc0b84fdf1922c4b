package dev.coppice.files.network;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;

/**
 * Dijkstra's shortest-path forest (1959), in O(m log m). Of equally cheap paths it takes the one
 * with the fewest links, then the parent whose id sorts first, then the link with more profit, so
 * that the order of rows decides nothing.
 */
final class ShortestPaths {
  private final Links links;

  /** Adjacency as linked lists of the ends that {@link Links#nodeAt} numbers. */
  private final int[] firstEnd;

  private final int[] nextEnd;
  private final int[] depths;

  private record Step(long distance, int depth, ParsedNode from, int link) {}

  ShortestPaths(int nodes, Links links) {
    this.links = links;
    firstEnd = new int[nodes];
    nextEnd = new int[2 * links.size()];
    depths = new int[nodes];
    Arrays.fill(firstEnd, -1);
    Arrays.fill(depths, -1);
    for (int end = 0; end < nextEnd.length; end++) {
      nextEnd[end] = firstEnd[links.nodeAt(end)];
      firstEnd[links.nodeAt(end)] = end;
    }
  }

  /** Sets the parent and link of all that the sources reach, and lists them, the sources first. */
  List<ParsedNode> growFrom(List<ParsedNode> sources) {
    List<ParsedNode> reached = new ArrayList<>(sources);
    PriorityQueue<Step> steps = new PriorityQueue<>(this::compare);
    sources.forEach(source -> depths[source.index] = 0);
    sources.forEach(source -> leave(source, 0, steps));
    while (!steps.isEmpty()) {
      Step step = steps.remove();
      ParsedNode node = links.opposite(step.link(), step.from());
      if (!isReached(node)) {
        depths[node.index] = step.depth();
        node.setLink(step.link());
        node.setParent(step.from());
        reached.add(node);
        leave(node, step.distance(), steps);
      }
    }
    return reached;
  }

  boolean isReached(ParsedNode node) {
    return depths[node.index] >= 0;
  }

  /**
   * The ids on the forest's path between the ends of a link, in order. It may pass an added root.
   */
  List<String> pathBetween(int link) {
    List<String> up = new ArrayList<>();
    List<String> down = new ArrayList<>();
    ParsedNode a = links.a(link);
    ParsedNode b = links.b(link);
    while (!a.equals(b)) {
      if (depths[a.index] >= depths[b.index]) {
        up.add(a.id());
        a = Objects.requireNonNull(a.parent());
      } else {
        down.add(b.id());
        b = Objects.requireNonNull(b.parent());
      }
    }
    up.add(a.id());
    Collections.reverse(down);
    up.addAll(down);
    return up;
  }

  private int compare(Step a, Step b) {
    int order = Long.compare(a.distance, b.distance);
    order = order != 0 ? order : Integer.compare(a.depth, b.depth);
    order =
        order != 0 || a.from.equals(b.from) ? order : Text.ORDER.compare(a.from.id(), b.from.id());
    order = order != 0 ? order : links.profit(b.link).compareTo(links.profit(a.link));
    return order != 0 ? order : links.pin(b.link).compareTo(links.pin(a.link));
  }

  private void leave(ParsedNode node, long distance, PriorityQueue<Step> steps) {
    for (int end = firstEnd[node.index]; end >= 0; end = nextEnd[end]) {
      if (depths[links.nodeAt(end ^ 1)] < 0 && !(end % 2 == 1 && links.isOneWay(end / 2))) {
        // A path this dear is refused later, by the limit on the total cost.
        long further = distance + Math.min(links.cost(end / 2), Long.MAX_VALUE - distance);
        steps.add(new Step(further, depths[node.index] + 1, node, end / 2));
      }
    }
  }
}
