package dev.coppice.bridge.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which of the rows without a parent is the root. The root stays the root while it can, so that a
 * stray row never takes a network over.
 *
 * @param displaced a root whose row went while a second one was refused; it is the root again if it
 *     returns
 */
public record RootChoice(@Nullable String root, @Nullable String displaced) {
  public static final RootChoice NONE = new RootChoice(null, null);

  RootChoice next(RowGraph graph) {
    if (isCandidate(graph, displaced)) {
      return new RootChoice(displaced, null);
    }
    String awaited = isAbsent(graph, displaced) ? displaced : null;
    if (isCandidate(graph, root)) {
      return new RootChoice(root, awaited);
    }
    Vertex best = largest(graph.parentless);
    boolean standsIn =
        best != null && best.reported == Exclusion.SECOND_ROOT && isAbsent(graph, root);
    return new RootChoice(
        best == null ? null : best.id, awaited == null && standsIn ? root : awaited);
  }

  private static boolean isAbsent(RowGraph graph, @Nullable String id) {
    Vertex vertex = graph.vertices.get(id);
    return vertex == null || vertex.wanted == null;
  }

  private static boolean isCandidate(RowGraph graph, @Nullable String id) {
    return id != null && graph.parentless.contains(graph.vertices.get(id));
  }

  /** The one that reaches most rows, and among those the first by id. */
  private static @Nullable Vertex largest(Set<Vertex> candidates) {
    Vertex best = null;
    int bestSize = 0;
    for (Vertex candidate : candidates) {
      List<Vertex> reached = new ArrayList<>(List.of(candidate));
      for (int i = 0; i < reached.size() && candidates.size() > 1; i++) {
        reached.addAll(reached.get(i).children());
      }
      if (best == null
          || reached.size() > bestSize
          || (reached.size() == bestSize && candidate.id.compareTo(best.id) < 0)) {
        best = candidate;
        bestSize = reached.size();
      }
    }
    return best;
  }
}
