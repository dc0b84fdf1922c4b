package dev.coppice.files.table;

import dev.coppice.network.Internal;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null or empty is inferred.
 *
 * @param columns for each role, the headers that play it; a file uses the first that it has
 * @param defaultCost for rows that have no cost; like the root's amounts, it is not scaled
 */
@Internal
public record ReadOptions(
    Root root,
    List<Path> nodeTables,
    Map<Role, List<String>> columns,
    BigDecimal costScale,
    BigDecimal profitScale,
    @Nullable BigDecimal defaultCost,
    boolean breakLoops,
    Dialect dialect) {

  /** The root and its own amounts, in the units of the result. */
  public record Root(@Nullable String id, @Nullable BigDecimal cost, @Nullable BigDecimal profit) {}

  /** How the files were saved. */
  public record Dialect(
      @Nullable Charset encoding,
      @Nullable Character delimiter,
      @Nullable Character decimalMark,
      List<String> sheets,
      List<String> nodeSheets) {}

  public List<String> headersFor(Role role) {
    return columns.getOrDefault(role, List.of());
  }
}
