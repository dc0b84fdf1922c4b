package dev.coppice.network;

/** A planner's decision about a node that overrides the objective. */
public enum Pin {
  /** The objective decides. */
  NONE,
  /** The node and its ancestors are in the plan. */
  REQUIRED,
  /** The node and its descendants are out of the plan. */
  FORBIDDEN
}
