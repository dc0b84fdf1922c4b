package dev.coppice.bridge.parents;

import dev.coppice.files.columns.Role;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which column plays which role. Once chosen, a role keeps its column for as long as the state.
 *
 * @param columns all that the table has had; the first {@code width} are those that formulas see
 * @param geometry the column whose points are the positions, if there are no columns for x and y
 * @param since for a column that got its role later, when the connector first sent it
 */
public record Roles(
    List<String> columns,
    int width,
    Map<Role, String> byRole,
    @Nullable String network,
    @Nullable String geometry,
    Map<String, Long> since) {

  @Nullable String of(Role role) {
    return byRole.get(role);
  }
}
