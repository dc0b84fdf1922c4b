package dev.coppice.solver.knapsack;

import dev.coppice.solver.Rate;

/**
 * A budget that a plan's cost may not pass, or a target that its profit must reach, in millionths.
 *
 * <p>One search serves both. It raises a plan's <em>score</em>, which is the profit under a budget
 * and the negated cost under a target. To look for a score is to look for a plan with at least one
 * profit and at most one cost.
 */
public record Limit(boolean isBudget, long amount) {
  /** Below the score of every plan. */
  public static final long NO_SCORE = Long.MIN_VALUE;

  public static Limit budget(long amount) {
    return new Limit(true, amount);
  }

  public static Limit target(long amount) {
    return new Limit(false, amount);
  }

  /** A plan's score, or {@link #NO_SCORE} if it breaks the limit. */
  public long score(long profit, long cost) {
    if (isBudget) {
      return cost <= amount ? profit : NO_SCORE;
    }
    return profit >= amount ? -cost : NO_SCORE;
  }

  public long score(Rate totals) {
    return score(totals.profit(), totals.cost());
  }

  /** The least that a plan with this score or a better one earns. */
  public long minProfit(long score) {
    return isBudget ? score : amount;
  }

  /** The most that a plan with this score or a better one costs. */
  public long maxCost(long score) {
    return isBudget ? amount : -score;
  }

  /**
   * Whether a plan of the frontier comes after the limit: it is too dear, or reaches the target.
   */
  public boolean isPassedBy(long profit, long cost) {
    return isBudget ? cost > amount : profit >= amount;
  }

  /** The limit that picks, of the plans that score as well as this one, the cheapest or richest. */
  public Limit tieBreak(Rate totals) {
    return isBudget ? target(totals.profit()) : budget(totals.cost());
  }
}
