package dev.coppice.study;

import dev.coppice.network.Internal;

/** The questions that have no right answer once sizes or a capacity tie the customers together. */
@Internal
public enum NeedsFixedCosts {
  IMPORT(
      "a live network",
      "The service solves fixed costs, and knows no loads. Plan from the files with solve or phases."),
  LIMIT(
      "--budget or --cover",
      "A smaller plan would need other sizes or customers. Try a higher --hurdle, or phases --stage-budget."),
  CHANGE(
      "explain or what-if",
      "One node changes the sizes on its whole way, and what is left for others. Pin or change it in the files, and solve again.");

  private final String what;
  private final String why;

  NeedsFixedCosts(String what, String why) {
    this.what = what;
    this.why = why;
  }

  /** The message, for the flag that limits the loads. */
  public String refusal(String flag) {
    return flag + " cannot be combined with " + what + ". " + why;
  }
}
