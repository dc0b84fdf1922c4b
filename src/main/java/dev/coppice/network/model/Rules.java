package dev.coppice.network.model;

/**
 * All that shapes an outcome, other than the event and its network.
 *
 * @param mostNodes a network may not grow past this
 * @param wholePlanNodes a plan up to this size is listed whole
 */
public record Rules(RulesVersion version, int mostNodes, int wholePlanNodes) {
  public static final Rules DEFAULT = new Rules(Limits.DEFAULT_NODES, 1000);

  /** The current rules with these settings. */
  public Rules(int mostNodes, int wholePlanNodes) {
    this(RulesVersion.CURRENT, mostNodes, wholePlanNodes);
  }

  public Rules under(RulesVersion other) {
    return other == version ? this : new Rules(other, mostNodes, wholePlanNodes);
  }
}
