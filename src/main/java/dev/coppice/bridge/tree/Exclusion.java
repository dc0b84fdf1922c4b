package dev.coppice.bridge.tree;

/** Why a row is not in its network. The names appear in the log, in metrics and in the store. */
public enum Exclusion {
  /** No usable row of the same network has its parent's id. */
  NO_PARENT,
  /** It is its own ancestor. */
  CYCLE,
  /** Its parent waits too, or is refused because of other rows. */
  PARENT_EXCLUDED,
  /** It is a street, a link or a customer that no route from the root reaches. */
  CUT_OFF,
  UNREADABLE,
  UNKNOWN_SCALE,
  MISSING_COLUMN,
  INVALID_VALUE,
  DUPLICATE_ID,
  SECOND_ROOT,
  PIN_CONFLICT,
  TOTAL_OUT_OF_RANGE;

  /** Whether the row was not understood, so that what the table says of it is unknown. */
  public boolean holdsNetwork() {
    return this == UNREADABLE || this == UNKNOWN_SCALE || this == MISSING_COLUMN;
  }

  /** Whether the row itself is sound, and waits for others. If not, it is refused. */
  public boolean waits() {
    return this == NO_PARENT || this == CYCLE || this == PARENT_EXCLUDED || this == CUT_OFF;
  }
}
