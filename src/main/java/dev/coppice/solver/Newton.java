package dev.coppice.solver;

/**
 * Newton's method for the best ratio (Klau et al., ESA 2003; listing 2 of Carlson and Eppstein):
 * take the best plan at the current ratio, adopt its ratio, and repeat. The ratio only rises and
 * the plan only shrinks, so it ends within n passes of O(n). Ties go to the largest plan.
 */
final class Newton {
  private Newton() {}

  /** After {@code mostPasses}, hands the bound reached so far to the linear algorithm. */
  static Plan solve(Tree tree, int mostPasses) {
    Decision decision = new Decision(tree);
    Rate ratio = tree.overall;
    for (int pass = 0; pass < mostPasses; pass++) {
      decision.atLeast(ratio);
      if (decision.brokeEven()) {
        return decision.plan();
      }
      ratio = decision.found();
    }
    decision.atLeast(new PruneAndMerge(tree, ratio).bestRatio());
    return decision.plan();
  }
}
