package dev.coppice.files.network;

import dev.coppice.files.columns.RowOptions;
import dev.coppice.files.map.MapOptions;
import dev.coppice.files.source.Input;
import dev.coppice.files.table.Dialect;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null or empty is inferred.
 *
 * @param keepTwins whether a link that is listed in both directions counts as two
 * @param refusesLoops whether a link that closes a loop is a fault
 * @param listsFiles whether the graph is to list the files, with their checksums
 * @param keepsRows whether the graph is to keep the tables, so that it can give any row's cells
 */
public record ReadOptions(
    Roots roots,
    List<Input> nodeTables,
    List<String> sheets,
    List<String> nodeSheets,
    Dialect dialect,
    RowOptions rows,
    boolean looseIds,
    boolean dropIslands,
    boolean keepTwins,
    boolean refusesLoops,
    MapOptions map,
    boolean listsFiles,
    boolean keepsRows) {

  /** The roots, and the amounts of the one root of the result, in its units. */
  public record Roots(List<String> ids, @Nullable BigDecimal cost, @Nullable BigDecimal profit) {}
}
