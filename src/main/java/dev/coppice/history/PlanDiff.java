package dev.coppice.history;

import dev.coppice.network.Recommendation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The difference between the plans of two versions. Their own id lists are left out. */
public record PlanDiff(
    Recommendation from, Recommendation to, List<String> added, List<String> removed) {
  /** A version and its whole plan. */
  public record Side(Recommendation recommendation, List<String> plan) {

    private List<String> without(Side other) {
      Set<String> theirs = new HashSet<>(other.plan);
      return plan.stream().filter(id -> !theirs.contains(id)).toList();
    }
  }

  public static PlanDiff between(Side from, Side to) {
    return new PlanDiff(
        from.recommendation().withoutLists(),
        to.recommendation().withoutLists(),
        to.without(from),
        from.without(to));
  }
}
