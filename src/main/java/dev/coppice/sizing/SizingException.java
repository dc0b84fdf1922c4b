package dev.coppice.sizing;

/** No sized plan can be given. The caller knows the names, and words the message. */
public final class SizingException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What stands in the way. */
  public enum Reason {
    /** The required load at and beyond {@link #node} is more than any size of its link holds. */
    LINK_OVERLOADED,
    /** The required load is more than the plant at {@link #node} can supply. */
    PLANT_OVERLOADED,
    /** The required link to {@link #node} is in no tree with the other pins. */
    REQUIRED_LINK_UNUSABLE,
    /** The costs or the profits add up to more than half the usual limit. */
    AMOUNTS_TOO_LARGE,
    /** The loads have too many digits to be added exactly. */
    LOADS_TOO_LARGE
  }

  private final Reason reason;
  private final int node;

  SizingException(Reason reason, int node) {
    super(reason + " at node " + node);
    this.reason = reason;
    this.node = node;
  }

  public Reason reason() {
    return reason;
  }

  public int node() {
    return node;
  }
}
