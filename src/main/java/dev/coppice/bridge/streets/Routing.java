package dev.coppice.bridge.streets;

import dev.coppice.bridge.table.Drift;
import dev.coppice.bridge.tree.Row;
import dev.coppice.network.model.Node;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What became of one network's rows.
 *
 * @param nodes the routed tree; empty if there is a {@code failure}
 * @param gap how far the plan may be from the best, as a share; NaN if the routes were not searched
 *     for
 * @param excluded the rows that are not in the tree, by their table's name and their key
 * @param failure why the rows give no tree
 */
public record Routing(
    List<Node> nodes,
    double gap,
    Map<String, Map<String, Row.Fault>> excluded,
    List<String> notes,
    @Nullable Drift failure) {
  public static Routing failed(Drift.Reason reason, String message) {
    return new Routing(List.of(), 0, Map.of(), List.of(), new Drift(reason, message));
  }
}
