package dev.coppice.planning;

import org.jspecify.annotations.Nullable;

/**
 * Why a node is in or out of the plan.
 *
 * @param cause the node that the reason is about, which may be this one
 * @param rate the rate that branches must clear: the hurdle, or the plan's own ratio
 * @param entryRate see {@link Rollout#entryRate}
 * @param phase null if no hurdle lets the node in
 * @param profitChange the smallest change of this node's profit that flips it; null if none can
 */
public record Explanation(
    String nodeId,
    @Nullable String label,
    boolean inPlan,
    Why reason,
    String cause,
    String message,
    String profit,
    String cost,
    @Nullable Double rate,
    @Nullable String entryRate,
    @Nullable Integer phase,
    @Nullable String profitChange) {

  /** The first three reasons and {@link #FORBIDDEN} hold whatever the node earns. */
  public enum Why {
    ROOT,
    REQUIRED,
    LEADS_TO_REQUIRED,
    /** Its own profit clears the rate on its own cost. */
    PAYS,
    /** It does not pay alone, but does with the best of what lies beyond it. */
    CARRIES,
    FORBIDDEN,
    /** Even with the best of what lies beyond it, it does not clear the rate. */
    FALLS_SHORT,
    /** Its branch clears the rate, but not by enough to pay for the way there. */
    CUT_OFF
  }
}
