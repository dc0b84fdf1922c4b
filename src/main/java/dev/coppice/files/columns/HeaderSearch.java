package dev.coppice.files.columns;

import dev.coppice.files.formula.Formula;
import dev.coppice.files.table.Diagnostics;
import dev.coppice.files.table.HeaderFinder;
import dev.coppice.files.table.Place;
import dev.coppice.files.table.Row;
import dev.coppice.files.table.UnreadableFile;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tries rows as the header, and remembers the nearest miss to explain a failure. */
public final class HeaderSearch implements HeaderFinder {
  private final boolean nodeTable;
  private final List<TableKind> kinds;
  private final RowOptions options;
  private @Nullable Header nearest;
  private int nearestRoles;
  private boolean relaxed;

  public HeaderSearch(boolean nodeTable, RowOptions options) {
    this.nodeTable = nodeTable;
    this.options = options;
    if (nodeTable) {
      kinds = List.of(TableKind.NODES);
    } else if (options.headersFor(Role.FROM).isEmpty() && options.headersFor(Role.TO).isEmpty()) {
      kinds = List.of(TableKind.PARENTS, TableKind.EDGES);
    } else {
      kinds = List.of(TableKind.EDGES, TableKind.PARENTS);
    }
  }

  @Override
  public boolean accepts(Row row) {
    boolean accepted = row.width() > 0 && match(new Header(row)) != null;
    relaxed &= !accepted;
    return accepted;
  }

  @Override
  public int rolesIn(Row row) {
    Header header = new Header(row);
    return kinds.stream()
        .mapToInt(
            kind -> {
              ColumnMapping mapping = new ColumnMapping(kind, header, options, false);
              return kind.keys.stream().allMatch(mapping::has) ? mapping.rolesFound() : 0;
            })
        .max()
        .orElse(0);
  }

  /**
   * The first pass wants a column of values, since 'From' and 'To' alone may be a title with dates.
   */
  @Override
  public boolean relax() {
    relaxed = !relaxed;
    return relaxed;
  }

  /** The kind of table that an accepted row heads. */
  public TableKind kindOf(Row row) {
    Header header = new Header(row);
    return Objects.requireNonNullElseGet(
        match(header),
        () -> {
          relaxed = true;
          return Objects.requireNonNull(match(header));
        });
  }

  private @Nullable TableKind match(Header header) {
    for (TableKind kind : kinds) {
      ColumnMapping mapping = new ColumnMapping(kind, header, options, false);
      int roles = mapping.rolesFound();
      if (kind.keys.stream().allMatch(mapping::has)
          && (roles > kind.keys.size()
              || formulaFits(header)
              || (relaxed
                  && (roles > 1 || hasFormula() || !header.where(header::isCost).isEmpty())))) {
        return kind;
      }
      if (nearest == null
          || roles > nearestRoles
          || (roles == nearestRoles && header.texts().size() > nearest.texts().size())) {
        nearest = header;
        nearestRoles = roles;
      }
    }
    return null;
  }

  private Stream<Formula> formulas() {
    return Stream.of(FormulaUse.PROFIT, nodeTable ? FormulaUse.NODE_COST : FormulaUse.COST)
        .flatMap(use -> options.formulasFor(use).stream());
  }

  private boolean hasFormula() {
    return formulas().findAny().isPresent();
  }

  private boolean formulaFits(Header header) {
    return formulas()
        .flatMap(formula -> formula.columns().stream())
        .anyMatch(name -> !header.find(name, i -> true).isEmpty());
  }

  @Override
  public UnreadableFile failure(String source) {
    if (nearest == null) {
      return new UnreadableFile(
          Place.of(source), "there is nothing in it. Save or export the table again.");
    }
    String needed =
        nodeTable
            ? "A node table needs a node column and a profit, pin, label or position. Name them"
                + " with --node-column and --profit-column, or give --profit-formula or --node-cost-formula."
            : "A table needs id and parent columns, or from and to. Add a header, or name them with"
                + " --id-column and --parent-column, or --from-column and --to-column.";
    return new UnreadableFile(
        nearest.place(),
        "no header was recognised; this line has "
            + Diagnostics.some(nearest.texts())
            + ". "
            + needed
            + (nodeTable ? "" : " For a map with a column of WKT, give --root-layer or --root-at.")
            + (nearest.width() == 1 ? " If it is split wrongly, give --delimiter." : ""));
  }
}
