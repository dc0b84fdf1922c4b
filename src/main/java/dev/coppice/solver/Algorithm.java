package dev.coppice.solver;

/** The static ways to find the largest plan with the best ratio. All give the same plan. */
public enum Algorithm {
  /** Newton's method while it makes headway, then the linear algorithm: O(n). */
  AUTO,
  /** Carlson and Eppstein's prune-and-merge: O(n). */
  LINEAR,
  /** Newton's method: O(n) a pass, and usually about ten passes. */
  NEWTON,
  /** Bisection: O(n) for each bit that separates the best ratio from the next. */
  BISECTION;

  /** Random trees of ten million nodes need fewer passes than this. */
  private static final int AUTO_PASSES = 24;

  public Plan solve(Tree tree) {
    return switch (this) {
      case AUTO -> Newton.solve(tree, AUTO_PASSES);
      case LINEAR -> Decision.hurdle(tree, new PruneAndMerge(tree, tree.overall).bestRatio());
      case NEWTON -> Newton.solve(tree, Integer.MAX_VALUE);
      case BISECTION -> Bisection.solve(tree);
    };
  }
}
