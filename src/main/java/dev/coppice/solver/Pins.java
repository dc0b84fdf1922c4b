package dev.coppice.solver;

/** A node's pin, as the solvers store it. */
public final class Pins {
  public static final byte NONE = 0;
  public static final byte REQUIRED = 1;
  public static final byte FORBIDDEN = 2;

  private Pins() {}

  /**
   * Spreads pins to the nodes that they bind: required up to the root, forbidden down to the
   * leaves. Parents must come before their children.
   *
   * @throws IllegalArgumentException if the root is forbidden, or a node is bound both ways
   */
  public static byte[] spread(int[] parent, byte[] pins) {
    byte[] bound = pins.clone();
    bound[0] |= REQUIRED;
    for (int v = 1; v < bound.length; v++) {
      bound[v] |= (byte) (bound[parent[v]] & FORBIDDEN);
    }
    for (int v = bound.length - 1; v >= 0; v--) {
      if (bound[v] == (REQUIRED | FORBIDDEN)) {
        throw new IllegalArgumentException("node " + v + " is both required and forbidden");
      }
      if (v > 0) {
        bound[parent[v]] |= (byte) (bound[v] & REQUIRED);
      }
    }
    return bound;
  }
}
