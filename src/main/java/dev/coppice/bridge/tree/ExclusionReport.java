package dev.coppice.bridge.tree;

import dev.coppice.network.model.Text;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts one network's excluded rows by reason, and describes those that are newly excluded. */
public final class ExclusionReport {
  private static final int LINES_PER_REASON = 10;

  private final Map<Exclusion, Integer> counts = new EnumMap<>(Exclusion.class);
  private final Map<Exclusion, Integer> newCounts = new EnumMap<>(Exclusion.class);
  private final List<String> lines = new ArrayList<>();

  public ExclusionReport() {}

  public Map<Exclusion, Integer> counts() {
    return counts;
  }

  /** One line for each of the first few new rows of a reason, and one for the rest. */
  public List<String> news() {
    List<String> news = new ArrayList<>(lines);
    newCounts.forEach(
        (reason, count) -> {
          if (count > LINES_PER_REASON) {
            news.add(
                (count - LINES_PER_REASON)
                    + " more rows "
                    + (reason.waits() ? "wait" : "are refused")
                    + " ("
                    + reason
                    + ").");
          }
        });
    return news;
  }

  void add(Row row, Exclusion reason, boolean isNew, Supplier<String> message) {
    add(row.key(), reason, isNew, message);
  }

  /** Counts a row, and describes it if it is new. */
  public void add(String key, Exclusion reason, boolean isNew, Supplier<String> message) {
    counts.merge(reason, 1, Integer::sum);
    if (isNew && newCounts.merge(reason, 1, Integer::sum) <= LINES_PER_REASON) {
      lines.add(
          "The row "
              + Text.quote(key)
              + (reason.waits() ? " waits (" : " is refused (")
              + reason
              + "). "
              + message.get());
    }
  }

  /** Adds the rows that are sound in themselves, but that the root does not reach. */
  void addUnreached(RowGraph graph, Set<Vertex> unreached, @Nullable String root) {
    Set<Vertex> onCycles = onCycles(graph, unreached);
    for (Vertex vertex : unreached) {
      Vertex parent = vertex.parent;
      Exclusion reason;
      if (vertex.wanted == null) {
        reason = Exclusion.TOTAL_OUT_OF_RANGE;
      } else if (parent == null) {
        reason = Exclusion.SECOND_ROOT;
      } else if (parent.row == null) {
        reason = Exclusion.NO_PARENT;
      } else if (parent.sent != null) {
        reason = Exclusion.PIN_CONFLICT;
      } else {
        reason = onCycles.contains(vertex) ? Exclusion.CYCLE : Exclusion.PARENT_EXCLUDED;
      }
      add(
          Objects.requireNonNull(vertex.row),
          reason,
          reason != vertex.reported,
          () ->
              "Node "
                  + Text.quote(vertex.id)
                  + describe(
                      reason, Text.quote(parent != null ? parent.id : String.valueOf(root))));
      vertex.reported = reason;
    }
  }

  private static String describe(Exclusion reason, String other) {
    return switch (reason) {
      case TOTAL_OUT_OF_RANGE ->
          " has the largest amount in a total that passes 9e12. Correct it, or use a larger unit with --cost-scale or --profit-scale.";
      case SECOND_ROOT ->
          " has no parent, but the root is "
              + other
              + ". Give it a parent, or name the true root with --root.";
      case NO_PARENT -> " names the parent " + other + ", which has no usable row in this network.";
      case PIN_CONFLICT ->
          " is REQUIRED but lies under a FORBIDDEN node. Clear one of the two pins.";
      case CYCLE ->
          " is its own ancestor, by way of " + other + ". Give one of them another parent.";
      default -> " lies under " + other + ", which is not in the network either.";
    };
  }

  /** Follows parents from each vertex, and never passes where an earlier walk has been. */
  private static Set<Vertex> onCycles(RowGraph graph, Set<Vertex> unreached) {
    Set<Vertex> found = new HashSet<>();
    long before = graph.newWalk();
    for (Vertex start : unreached) {
      long walk = graph.newWalk();
      Vertex at = start;
      while (at != null && at.sent == null && at.visit < before) {
        at.visit = walk;
        at = at.parent;
      }
      while (at != null && at.visit == walk && found.add(at)) {
        at = at.parent;
      }
    }
    return found;
  }
}
