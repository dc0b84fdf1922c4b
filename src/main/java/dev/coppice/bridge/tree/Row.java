package dev.coppice.bridge.tree;

import dev.coppice.network.model.Node;
import org.jspecify.annotations.Nullable;

/**
 * One row of the table, as a node or as the fault that keeps it from being one.
 *
 * @param key the primary key, as text
 * @param networkId {@link #NO_NETWORK} if the row names none that is valid
 * @param arrival orders the rows that claim one node id; the earliest holds it
 * @param captured when the connector read the change, in nanoseconds since 1970, or 0 if unknown
 */
public record Row(
    String key,
    String networkId,
    @Nullable Node node,
    @Nullable Fault fault,
    long arrival,
    long captured) {
  public static final String NO_NETWORK = "";

  /** Why a row is excluded, with the cause and the remedy for people. */
  public record Fault(Exclusion reason, String message) {}

  /** Whether both rows describe the same node of the same network. */
  public boolean hasSameNodeAs(Row other) {
    return node != null
        && other.node != null
        && node.id().equals(other.node.id())
        && networkId.equals(other.networkId);
  }
}
