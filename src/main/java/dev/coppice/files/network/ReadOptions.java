package dev.coppice.files.network;

import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.map.MapOptions;
import dev.coppice.files.table.Dialect;
import dev.coppice.network.model.Node;
import dev.coppice.routing.Router;
import dev.coppice.solver.Rate;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null or empty is inferred.
 *
 * @param route how to route a network with loops; null if that was not asked for
 * @param listsFiles whether the result is to list the files, with their checksums
 */
public record ReadOptions(
    Roots roots,
    List<Path> nodeTables,
    List<String> sheets,
    List<String> nodeSheets,
    Dialect dialect,
    RowOptions rows,
    boolean looseIds,
    boolean dropIslands,
    boolean breakLoops,
    @Nullable RouteOptions route,
    MapOptions map,
    boolean listsFiles) {

  /** The roots, and the amounts of the one root of the result, in its units. */
  public record Roots(List<String> ids, @Nullable BigDecimal cost, @Nullable BigDecimal profit) {}

  /**
   * What the routes are chosen for.
   *
   * @param hurdle null for the best ratio
   * @param previous the tree whose routes stay where they are as good, or no nodes
   */
  public record RouteOptions(
      @Nullable Rate hurdle, int effort, List<Node> previous, Router.Progress progress) {}
}
