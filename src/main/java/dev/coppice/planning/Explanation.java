package dev.coppice.planning;

import dev.coppice.network.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Why a node is in or out of the plan.
 *
 * @param nodeId the node
 * @param label its name for people, or null
 * @param inPlan whether the plan holds it
 * @param reason why
 * @param cause the node that the reason is about, which may be this one
 * @param message the reason as a sentence, which may change in later releases
 * @param profit the node's own
 * @param cost the node's own, with its link
 * @param rate the rate that branches must clear: the hurdle, or the plan's own ratio
 * @param entryRate the highest hurdle, to six places, at which it is in the plan; null if it is in
 *     at every hurdle or at none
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
  /** Later releases may add fields. */
  @Internal
  public Explanation {}

  /** The first three reasons and {@link #FORBIDDEN} hold whatever the node earns. */
  public enum Why {
    /** Every plan holds the root. */
    ROOT,
    /** It is pinned so. */
    REQUIRED,
    /** It is on the way to a required node. */
    LEADS_TO_REQUIRED,
    /** Its own profit clears the rate on its own cost. */
    PAYS,
    /** It does not pay alone, but does with the best of what lies beyond it. */
    CARRIES,
    /** It or an ancestor is pinned so. */
    FORBIDDEN,
    /** Even with the best of what lies beyond it, it does not clear the rate. */
    FALLS_SHORT,
    /** Its branch clears the rate, but not by enough to pay for the way there. */
    CUT_OFF
  }
}
