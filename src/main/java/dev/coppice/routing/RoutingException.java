package dev.coppice.routing;

/** A graph that has no plan, or whose amounts are too large. */
public final class RoutingException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong. */
  public enum Reason {
    /** Every way to a required node or link passes something forbidden. */
    REQUIRED_CUT_OFF,
    ROOT_FORBIDDEN,
    /** The costs, or the absolute profits, of all that the root reaches add up past the limit. */
    TOO_LARGE
  }

  private final Reason reason;
  private final int node;
  private final int link;

  RoutingException(Reason reason, int node, int link) {
    super(reason + (link >= 0 ? " at link " + link : node >= 0 ? " at node " + node : ""));
    this.reason = reason;
    this.node = node;
    this.link = link;
  }

  public Reason reason() {
    return reason;
  }

  /** The node at fault, or -1. */
  public int node() {
    return node;
  }

  /** The link at fault, or -1. */
  public int link() {
    return link;
  }
}
