package dev.coppice.cli;

import dev.coppice.network.Recommendation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The difference between the plans of two versions. Their own id lists are left out. */
record PlanDiff(Recommendation from, Recommendation to, List<String> added, List<String> removed) {
  /** A version and its whole plan. */
  record Side(Recommendation recommendation, List<String> plan) {
    Recommendation bare() {
      return recommendation.withLists(List.of(), List.of(), null, 1, 1);
    }

    List<String> without(Side other) {
      Set<String> theirs = new HashSet<>(other.plan);
      return plan.stream().filter(id -> !theirs.contains(id)).toList();
    }
  }

  static PlanDiff between(Side from, Side to) {
    return new PlanDiff(from.bare(), to.bare(), to.without(from), from.without(to));
  }

  void print(Terminal terminal, boolean json) {
    if (json) {
      terminal.printJson(this);
      return;
    }
    Words.list(terminal, "+ ", added);
    Words.list(terminal, "- ", removed);
    terminal.print("From " + Words.headline(from) + "\nTo   " + Words.headline(to));
  }
}
