package dev.coppice.network;

import org.jspecify.annotations.Nullable;

/**
 * One change to one node, as it was sent. A null field stays as it is. Amounts are decimal text,
 * which is checked and rounded when the change is applied.
 */
public record Change(
    Op op,
    String nodeId,
    @Nullable String parentId,
    @Nullable String profit,
    @Nullable String cost,
    @Nullable Pin pin,
    @Nullable String label,
    @Nullable Double x,
    @Nullable Double y) {

  /** What a change does. */
  public enum Op {
    /** Creates the node, or patches it. */
    UPSERT,
    /** Removes the node and its subtree. */
    REMOVE
  }

  /** Starts a change that creates or patches a node. */
  public static Change upsert(String nodeId) {
    return new Change(Op.UPSERT, nodeId, null, null, null, null, null, null, null);
  }

  /** Removes a node and its subtree. */
  public static Change remove(String nodeId) {
    return new Change(Op.REMOVE, nodeId, null, null, null, null, null, null, null);
  }

  /**
   * Hangs the node, with its subtree, beneath this one. A new node without a parent is the root.
   */
  public Change withParent(@Nullable String parentId) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }

  /** Sets what the node earns, as decimal text of any sign. */
  public Change withProfit(String profit) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }

  /** Sets the cost of reaching the node from its parent, as decimal text from zero up. */
  public Change withCost(String cost) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }

  /** Sets the pin. {@link Pin#NONE} lifts one. */
  public Change withPin(Pin pin) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }

  /** Sets the node's name for people. */
  public Change withLabel(String label) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }

  /** Sets where the node is drawn: longitude and latitude, or any plane coordinates. */
  public Change withPosition(double x, double y) {
    return new Change(op, nodeId, parentId, profit, cost, pin, label, x, y);
  }
}
