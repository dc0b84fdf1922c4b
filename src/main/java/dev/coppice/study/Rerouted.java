package dev.coppice.study;

import dev.coppice.network.Internal;
import dev.coppice.planning.WhatIf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a change does when the routes are chosen again.
 *
 * @param whatIf the plans before and after, and the nodes that enter and leave; or why the change
 *     is refused
 * @param moved the nodes that stay in the plan and are reached from another parent, sorted by id
 * @param tree the new tree, which answers and exports as any other; null if the change is refused
 */
public record Rerouted(WhatIf whatIf, List<String> moved, @Nullable RoutedTree tree) {
  /** Later releases may add fields. */
  @Internal
  public Rerouted {}
}
